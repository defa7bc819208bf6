package io.github.watermarks.internal.tracker;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.keys.Key;
import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.keys.KeyTable;
import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.outlet.LatestByKeyOutlet;
import io.github.watermarks.internal.outlet.LatestOutlet;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.snapshot.Codecs;
import io.github.watermarks.internal.snapshot.RestoredTypes;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Origin;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * A {@link KeyCell} for each key of a {@link KeyTable}. Stores and reads each attend to a few of
 * the table's reviews, so that it needs a timer only for subscribers.
 */
public final class KeyedWindows<K, T, R> {

  /** After this many the timer comes again at once, and lets other tasks in between. */
  private static final int REVIEWS_BY_THE_TIMER = 256;

  private final TrackerSetup<T, R> setup;
  private final SchedulerClock clock;
  private final KeyTable<K, KeyCell<K, T, R>> table;
  private final Subscribers<K, R, Keyed<K, T>> subscribers;

  private volatile Origin origin;
  private volatile RestoredTypes restoredTypes = RestoredTypes.NONE;

  /** The clock has to tick, since a snapshot says how long each key has been silent. */
  public KeyedWindows(Plan<T, R> plan, KeyRules rules, SchedulerClock clock) {
    this.setup = new TrackerSetup<>(plan, clock, /* keyed= */ true);
    this.clock = clock;
    this.table = new KeyTable<>(rules, new HostClock(clock));
    this.subscribers = new Subscribers<>(setup, table::nextReview, this::onTime);
    this.origin = clock.origin();
  }

  /** Stores an element, and returns whether it set a new mark. */
  public boolean store(K key, T element) {
    // The look-up goes first, so that it waits for memory while the clock is read.
    KeyCell<K, T, R> cell = table.get(key);
    long now = clock.now();
    tidyUp(now);
    try {
      if (cell != null && cell.window.tryStore(element, now)) {
        return false;
      }
      return storeLocked(key, cell, element, now) == StoreOutcome.NEW_MARK;
    } catch (ClassCastException clash) {
      throw restoredTypes.explain(clash);
    }
  }

  public Optional<R> value(K key) {
    enter();
    KeyCell<K, T, R> cell = table.get(key);
    return cell == null ? Optional.empty() : cell.value();
  }

  public Map<K, R> values() {
    enter();
    Map<K, R> values = new HashMap<>();
    for (KeyCell<K, T, R> cell : table.copy()) {
      cell.value().ifPresent(value -> values.put(cell.name(), value));
    }
    return Collections.unmodifiableMap(values);
  }

  public void remove(K key) {
    enter();
    KeyCell<K, T, R> cell = table.get(key);
    if (cell != null) {
      cell.locked(Key::end);
    }
  }

  public void reset() {
    enter();
    origin = clock.origin();
    restoredTypes = RestoredTypes.NONE;
    table.copy().forEach(cell -> cell.locked(Key::end));
  }

  public byte[] snapshot(Codecs codecs) {
    enter();
    return KeyedSnapshot.write(setup.plan, codecs, table.copy(), origin);
  }

  public void restore(byte[] snapshot, Codecs codecs) {
    enter();
    KeyedSnapshot<K, T, R> saved =
        KeyedSnapshot.read(snapshot, setup.plan, codecs, table.rules(), clock.origin());
    origin = saved.origin();
    restoredTypes = saved.types();
    for (KeyCell<K, T, R> cell : table.copy()) {
      if (!saved.keys().containsKey(cell.name())) {
        cell.locked(Key::end);
      }
    }
    saved
        .keys()
        .forEach(
            (key, each) -> {
              boolean restored;
              do {
                restored = cellOf(key, clock.now()).window.replace(each.window(), each.lastStore());
              } while (!restored);
            });
  }

  /** The current result of a key, and then each change. */
  public Flux<Optional<R>> changes(K key) {
    return FluxHot.create(
        "changes",
        actual -> {
          enter();
          LatestOutlet<R> outlet = new LatestOutlet<>(actual, clock);
          Runnable leave = subscribers.add(key, outlet);
          KeyCell<K, T, R> cell = table.get(key);
          if (cell != null) {
            cell.welcome(outlet);
          }
          subscribers.updateTimer();
          outlet.open(null, leave);
        });
  }

  /** The current result of each key, and then each change. */
  public Flux<Keyed<K, Optional<R>>> allChanges() {
    return FluxHot.create(
        "changes",
        actual -> {
          LatestByKeyOutlet<K, R> outlet = new LatestByKeyOutlet<>(actual, clock);
          enter();
          Runnable leave = subscribers.add(outlet);
          table.copy().forEach(cell -> cell.welcome(outlet));
          subscribers.updateTimer();
          outlet.open(null, leave);
        });
  }

  /** The elements that set a new mark from now on. */
  public Flux<Keyed<K, T>> newMarks() {
    return subscribers.newMarks();
  }

  private void onTime() {
    table.followWallClock();
    table.review(clock.now(), REVIEWS_BY_THE_TIMER);
  }

  private StoreOutcome storeLocked(K key, @Nullable KeyCell<K, T, R> known, T element, long now) {
    setup.guard.check();
    IgnoredNotice<T> notice = setup.newNotice();
    for (var cell = known == null ? cellOf(key, now) : known; ; cell = cellOf(key, now)) {
      StoreOutcome outcome;
      try {
        outcome = cell.window.store(element, notice);
      } finally {
        // The lock was held in between, so a key that is live is seen to be.
        if (!cell.isLive()) {
          cell.locked(Key::abandon);
        }
      }
      if (outcome.isStored()) {
        return outcome;
      }
      if (outcome == StoreOutcome.REFUSED) {
        table.makeRoomFor(cell, clock.now());
      }
    }
  }

  private KeyCell<K, T, R> cellOf(K key, long now) {
    KeyCell<K, T, R> known = table.get(key);
    return known != null
        ? known
        : table.claim(
            key,
            new KeyCell<>(
                table, key, subscribers, owner -> new LockedWindow<>(setup, owner, origin, now)));
  }

  /** How each call but a store begins. */
  private void enter() {
    setup.guard.check();
    tidyUp(clock.now());
  }

  /** What each call does for the other keys. */
  private void tidyUp(long now) {
    table.review(now, KeyTable.REVIEWS_IN_PASSING);
    subscribers.reviveTimerIfLost();
  }
}
