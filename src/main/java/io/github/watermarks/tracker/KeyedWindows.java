package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.NEVER;

import io.github.watermarks.core.KeyRules;
import io.github.watermarks.core.Plan;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.snapshot.Codecs;
import io.github.watermarks.snapshot.SavedKey;
import io.github.watermarks.snapshot.SnapshotReader;
import io.github.watermarks.snapshot.SnapshotWriter;
import io.github.watermarks.tracker.outlets.BacklogOutlet;
import io.github.watermarks.tracker.outlets.FluxHot;
import io.github.watermarks.tracker.outlets.LatestByKeyOutlet;
import io.github.watermarks.tracker.outlets.LatestOutlet;
import io.github.watermarks.tracker.outlets.Outlet;
import io.github.watermarks.tracker.time.ExpiryTimer;
import io.github.watermarks.tracker.time.SchedulerClock;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import reactor.core.publisher.Flux;

/**
 * A {@link GuardedWindow} for each key. A store to a key that exists writes nothing that keys
 * share. Each key has an entry in an agenda for when it may have to be forgotten or, if it is
 * watched, for its next expiry. Stores and reads each attend to a few that are due, as does the
 * timer.
 *
 * @param <M> the type of a new mark together with its key
 */
public final class KeyedWindows<K, T, R, M> {

  /** More than one, so that keys go faster than they can come. */
  private static final int REVIEWS_IN_PASSING = 4;

  private static final int REVIEWS_BY_THE_TIMER = 256;

  final Plan<T, R> plan;
  final KeyRules rules;
  final SchedulerClock clock;
  final ExpiryTimer timer;
  final Map<K, KeyCell<K, T, R>> cells = new ConcurrentHashMap<>();
  final AtomicInteger size = new AtomicInteger();
  final Agenda<KeyCell<K, T, R>> reviews = new Agenda<>();
  final Agenda<KeyCell<K, T, R>> byTimestamp = new Agenda<>();
  final KeyedAudience<K, R, M> audience = new KeyedAudience<>();
  private final BiFunction<K, T, M> marking;
  private final long origin;

  public KeyedWindows(
      Plan<T, R> plan, KeyRules rules, SchedulerClock clock, BiFunction<K, T, M> marking) {
    this.plan = plan;
    this.rules = rules;
    this.clock = clock;
    this.marking = marking;
    this.origin = clock.now();
    this.timer = new ExpiryTimer(clock, this::deadline, this::onTimer, audience::reject);
  }

  /** Stores an element, and returns whether it set a new mark. */
  public boolean store(K key, T element) {
    // Reading the clock stalls the processor, so a lookup ahead of it overlaps with earlier work.
    KeyCell<K, T, R> cell = cells.get(key);
    long now = clock.now();
    reviewDue(now, REVIEWS_IN_PASSING);
    return (cell != null ? cell : addCell(key, now)).store(element, now);
  }

  public Optional<R> value(K key) {
    long now = clock.now();
    reviewDue(now, REVIEWS_IN_PASSING);
    KeyCell<K, T, R> cell = cells.get(key);
    return Optional.ofNullable(cell == null ? null : cell.value(now));
  }

  public Map<K, R> values() {
    Map<K, R> values = new HashMap<>();
    cells.forEach(
        (key, cell) -> {
          R value = cell.value(clock.now());
          if (value != null) {
            values.put(key, value);
          }
        });
    return Collections.unmodifiableMap(values);
  }

  public void remove(K key) {
    KeyCell<K, T, R> cell = cells.get(key);
    if (cell != null) {
      cell.remove();
    }
  }

  public void reset() {
    List.copyOf(cells.values()).forEach(KeyCell::remove);
  }

  public byte[] snapshot(Codecs codecs) {
    SnapshotWriter writer = SnapshotWriter.ofKeys(plan, codecs);
    // A copy, since a walk of the map could meet a key twice if it is removed and made again.
    new HashMap<>(cells).values().forEach(cell -> cell.saveTo(writer));
    return writer.finish();
  }

  public void restore(byte[] snapshot, Codecs codecs) {
    long now = clock.now();
    Map<K, SavedKey<K, T, R>> saved =
        SnapshotReader.readKeys(snapshot, plan, rules, codecs, now, clock.wallMillis());
    List.copyOf(cells.keySet()).stream()
        .filter(key -> !saved.containsKey(key))
        .forEach(this::remove);
    for (SavedKey<K, T, R> each : saved.values()) {
      boolean restored;
      do {
        restored = cellOf(each.key(), now).restore(each, now);
      } while (!restored);
    }
  }

  /** The current result of a key, and then each change. */
  public Flux<Optional<R>> changes(K key) {
    return FluxHot.create(
        "changes",
        actual -> {
          LatestOutlet<R> outlet = new LatestOutlet<>(actual, clock, true);
          audience.add(key, outlet);
          KeyCell<K, T, R> cell = cells.get(key);
          if (cell != null) {
            cell.watch(clock.now(), outlet::offer, outlet::offerFailure);
          }
          open(outlet, () -> audience.remove(key, outlet));
        });
  }

  /** The current result of each key, and then each change. */
  public <V> Flux<V> allChanges(BiFunction<K, Optional<R>, V> pairing) {
    return FluxHot.create(
        "changes",
        actual -> {
          LatestByKeyOutlet<K, R, V> outlet = new LatestByKeyOutlet<>(actual, clock, pairing);
          audience.ofAllKeys.add(outlet);
          cells.forEach(
              (key, cell) ->
                  cell.watch(
                      clock.now(), result -> outlet.offer(key, result), outlet::offerFailure));
          open(outlet, () -> audience.ofAllKeys.remove(outlet));
        });
  }

  /** The elements that set a new mark from now on. */
  public Flux<M> newMarks() {
    return FluxHot.create(
        "newHigh",
        actual -> {
          BacklogOutlet<M> outlet = new BacklogOutlet<>(actual, clock);
          audience.ofMarks.add(outlet);
          outlet.open(null, () -> audience.ofMarks.remove(outlet));
        });
  }

  KeyCell<K, T, R> cellOf(K key, long now) {
    KeyCell<K, T, R> cell = cells.get(key);
    return cell != null ? cell : addCell(key, now);
  }

  /** Returns another thread's cell if that one came first. */
  private KeyCell<K, T, R> addCell(K key, long now) {
    return cells.computeIfAbsent(key, same -> new KeyCell<>(this, key, now));
  }

  void offerMark(K key, T element) {
    if (!audience.ofMarks.isEmpty()) {
      M mark = marking.apply(key, element);
      audience.ofMarks.list().forEach(outlet -> outlet.offer(mark));
    }
  }

  boolean reserveKey() {
    int max = rules.maxKeys().max();
    return size.getAndUpdate(keys -> keys < max ? keys + 1 : keys) < max;
  }

  /** Ends a key that is due or that gives way to the newcomer, or throws the overflow error. */
  void makeRoom(OperatorState<?, ?> newcomer, long now) {
    while (size.get() >= rules.maxKeys().max()) {
      if (reviews.firstTime() <= agendaTime(now)) {
        reviewDue(now, 1);
      } else {
        KeyCell<K, T, R> furthestBehind = byTimestamp.first();
        if (furthestBehind == null || !furthestBehind.giveWayTo(newcomer)) {
          rules.maxKeys().check(size.get() + 1L);
        }
      }
    }
  }

  /** Counted from this tracker's start, so that it does not wrap. */
  long agendaTime(long now) {
    return now - origin;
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

  private void reviewDue(long now, int most) {
    for (int i = 0; i < most && reviews.firstTime() <= agendaTime(now); i++) {
      KeyCell<K, T, R> cell = reviews.first();
      if (cell != null) {
        cell.review(now);
      }
    }
  }

  private OptionalLong deadline() {
    long first = reviews.firstTime();
    return first != NEVER && audience.watchesAny()
        ? OptionalLong.of(origin + first)
        : OptionalLong.empty();
  }

  private void onTimer() {
    reviewDue(clock.now(), REVIEWS_BY_THE_TIMER);
    timer.update();
  }
}
