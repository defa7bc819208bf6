package io.github.watermarks.tracker;

import io.github.watermarks.core.Plan;
import io.github.watermarks.core.keys.KeyRules;
import io.github.watermarks.core.window.Origin;
import io.github.watermarks.outlet.BacklogOutlet;
import io.github.watermarks.outlet.FluxHot;
import io.github.watermarks.outlet.LatestByKeyOutlet;
import io.github.watermarks.outlet.LatestOutlet;
import io.github.watermarks.outlet.Outlet;
import io.github.watermarks.snapshot.Codecs;
import io.github.watermarks.snapshot.RestoredTypes;
import io.github.watermarks.snapshot.SavedKey;
import io.github.watermarks.snapshot.SnapshotReader;
import io.github.watermarks.snapshot.SnapshotWriter;
import io.github.watermarks.time.ExpiryTimer;
import io.github.watermarks.time.SchedulerClock;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * A {@link KeyCell} for each key. A store to a key that exists writes nothing that keys share. Each
 * key has an entry in a schedule for when it may have to be forgotten or, if it is watched, for its
 * next change. Stores and reads each attend to a few that are due, as does the timer.
 *
 * @param <M> the type of a new mark together with its key
 */
public final class KeyedWindows<K, T, R, M> {

  /** More than one, so that keys go faster than they can come. */
  private static final int REVIEWS_IN_PASSING = 4;

  private static final int REVIEWS_BY_THE_TIMER = 256;

  final KeyRules rules;
  final SchedulerClock clock;
  final ExpiryTimer timer;
  final Map<K, KeyCell<K, T, R>> cells = new ConcurrentHashMap<>();
  final LiveKeys<K, T, R> live = new LiveKeys<>();
  final KeySchedule<KeyCell<K, T, R>> reviews = new KeySchedule<>();
  final KeySchedule<KeyCell<K, T, R>> byTimestamp = new KeySchedule<>();
  final KeyedSubscribers<K, R, M> subscribers = new KeyedSubscribers<>();

  private final TrackerSetup<T, R> setup;
  private final BiFunction<K, T, M> marking;

  private volatile Origin origin;
  private volatile RestoredTypes restoredTypes = RestoredTypes.NONE;

  /** The clock has to tick, since a snapshot says how long each key has been silent. */
  public KeyedWindows(
      Plan<T, R> plan, KeyRules rules, SchedulerClock clock, BiFunction<K, T, M> marking) {
    this.setup = new TrackerSetup<>(plan, clock, rules.idle());
    this.rules = rules;
    this.clock = clock;
    this.marking = marking;
    this.origin = clock.origin();
    this.timer = new ExpiryTimer(clock, this::deadline, this::onTimer, subscribers::reject);
  }

  /** Stores an element, and returns whether it set a new mark. */
  public boolean store(K key, T element) {
    KeyCell<K, T, R> cell = cells.get(key);
    long now = clock.now();
    tidyUp(now);
    try {
      return (cell == null || !cell.tryStore(element, now)) && storeLocked(key, cell, element, now);
    } catch (ClassCastException clash) {
      throw restoredTypes.explain(clash);
    }
  }

  public Optional<R> value(K key) {
    setup.guard().check();
    tidyUp(clock.now());
    KeyCell<K, T, R> cell = cells.get(key);
    return cell == null ? Optional.empty() : cell.value();
  }

  public Map<K, R> values() {
    Map<K, R> values = new HashMap<>();
    for (KeyCell<K, T, R> cell : liveCells()) {
      cell.value().ifPresent(value -> values.put(cell.key, value));
    }
    return Collections.unmodifiableMap(values);
  }

  public void remove(K key) {
    setup.guard().check();
    KeyCell<K, T, R> cell = cells.get(key);
    if (cell != null) {
      cell.remove();
    }
  }

  public void reset() {
    List<KeyCell<K, T, R>> all = liveCells();
    origin = clock.origin();
    restoredTypes = RestoredTypes.NONE;
    all.forEach(KeyCell::remove);
  }

  public byte[] snapshot(Codecs codecs) {
    SnapshotWriter writer = SnapshotWriter.ofKeys(setup.plan(), codecs);
    liveCells().forEach(cell -> cell.saveTo(writer));
    return writer.finishKeys(clock.wallMillis(), Math.max(0, clock.now() - origin.start()));
  }

  public void restore(byte[] snapshot, Codecs codecs) {
    SnapshotReader<T, R> reader =
        new SnapshotReader<>(snapshot, setup.plan(), codecs, clock.origin());
    Map<K, SavedKey<K, T, R>> saved = reader.readKeys(rules);
    List<KeyCell<K, T, R>> before = liveCells();
    origin = reader.origin();
    restoredTypes = reader.types();
    before.stream().filter(cell -> !saved.containsKey(cell.key)).forEach(KeyCell::remove);
    for (SavedKey<K, T, R> each : saved.values()) {
      boolean restored;
      do {
        restored = cellOf(each.key(), clock.now()).restore(each);
      } while (!restored);
    }
  }

  /** The current result of a key, and then each change. */
  public Flux<Optional<R>> changes(K key) {
    return FluxHot.create(
        "changes",
        actual -> {
          setup.guard().check();
          LatestOutlet<R> outlet = new LatestOutlet<>(actual, clock, true);
          subscribers.add(key, outlet);
          KeyCell<K, T, R> cell = cells.get(key);
          if (cell != null) {
            cell.watch(outlet::offer, outlet::offerFailure);
          }
          open(outlet, () -> subscribers.remove(key, outlet));
        });
  }

  /** The current result of each key, and then each change. */
  public <V> Flux<V> allChanges(BiFunction<K, Optional<R>, V> pairing) {
    return FluxHot.create(
        "changes",
        actual -> {
          setup.guard().check();
          LatestByKeyOutlet<K, R, V> outlet = new LatestByKeyOutlet<>(actual, clock, pairing);
          subscribers.ofAllKeys.add(outlet);
          for (KeyCell<K, T, R> cell : live.copy()) {
            cell.watch(result -> outlet.offer(cell.key, result), outlet::offerFailure);
          }
          open(outlet, () -> subscribers.ofAllKeys.remove(outlet));
        });
  }

  /** The elements that set a new mark from now on. */
  public Flux<M> newMarks() {
    return FluxHot.create(
        "newHigh",
        actual -> {
          BacklogOutlet<M> outlet = new BacklogOutlet<>(actual, clock);
          subscribers.ofMarks.add(outlet);
          outlet.open(null, () -> subscribers.ofMarks.remove(outlet));
        });
  }

  void offerMark(K key, T element) {
    if (!subscribers.ofMarks.isEmpty()) {
      M mark = marking.apply(key, element);
      subscribers.ofMarks.list().forEach(outlet -> outlet.offer(mark));
    }
  }

  private boolean storeLocked(K key, @Nullable KeyCell<K, T, R> known, T element, long now) {
    IgnoredNotice<T> notice = new IgnoredNotice<>();
    for (var cell = known == null ? cellOf(key, now) : known; ; cell = cellOf(key, now)) {
      StoreOutcome outcome = cell.store(element, notice);
      if (outcome.isStored()) {
        return outcome == StoreOutcome.NEW_MARK;
      }
      if (outcome == StoreOutcome.TELL_LISTENERS) {
        notice.tell(element);
      } else if (outcome == StoreOutcome.NO_ROOM) {
        makeRoomFor(cell);
      }
    }
  }

  private KeyCell<K, T, R> cellOf(K key, long now) {
    return cells.computeIfAbsent(
        key, same -> new KeyCell<>(this, key, new LockedWindow<>(setup, origin, now)));
  }

  private List<KeyCell<K, T, R>> liveCells() {
    setup.guard().check();
    return live.copy();
  }

  /** Ends a key that is due or that gives way to the newcomer, or throws the overflow error. */
  private void makeRoomFor(KeyCell<K, T, R> newcomer) {
    while (live.size() >= rules.maxKeys().max()) {
      if (reviewDue(clock.now(), 1) == 0) {
        KeyCell<K, T, R> furthestBehind = byTimestamp.first();
        if (furthestBehind == null || !furthestBehind.giveWayTo(newcomer.ends())) {
          rules.maxKeys().check(live.size() + 1L);
        }
      }
    }
  }

  private void open(Outlet<?> outlet, Runnable leave) {
    timer.update();
    outlet.open(
        null,
        () -> {
          leave.run();
          timer.update();
        });
  }

  /** What each store and read does for the other keys. */
  private void tidyUp(long now) {
    reviewDue(now, REVIEWS_IN_PASSING);
    if (timer.isLost()) {
      timer.update();
    }
  }

  /** Returns how many it reviewed. */
  private int reviewDue(long now, int most) {
    int reviewed = 0;
    for (; reviewed < most && reviews.hasAnyDue(now); reviewed++) {
      setup.guard().check();
      KeyCell<K, T, R> cell = reviews.first();
      if (cell != null) {
        cell.review();
      }
    }
    return reviewed;
  }

  private OptionalLong deadline() {
    return subscribers.watchesAny() ? reviews.firstTime() : OptionalLong.empty();
  }

  private void onTimer() {
    reviewDue(clock.now(), REVIEWS_BY_THE_TIMER);
    timer.update();
  }
}
