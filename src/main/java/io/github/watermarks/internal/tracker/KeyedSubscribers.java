package io.github.watermarks.internal.tracker;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.keys.KeyTable;
import io.github.watermarks.internal.outlet.BacklogOutlet;
import io.github.watermarks.internal.outlet.Dispatcher;
import io.github.watermarks.internal.outlet.LatestByKeyOutlet;
import io.github.watermarks.internal.outlet.LatestOutlet;
import io.github.watermarks.internal.outlet.Outlets;
import io.github.watermarks.internal.scheduler.ExpiryTimer;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The subscribers of a keyed tracker, and the one timer that they share. They are kept apart from
 * the keys, and so outlive them.
 */
final class KeyedSubscribers<K, T, R> {
  /** After this many the timer comes again at once, and lets other tasks in between. */
  private static final int REVIEWS_BY_THE_TIMER = 256;

  private final Outlets<LatestByKeyOutlet<K, R>> ofAllKeys = new Outlets<>();
  private final Outlets<BacklogOutlet<Keyed<K, T>>> ofMarks = new Outlets<>();
  private final Map<K, Outlets<LatestOutlet<R>>> ofOneKey = new ConcurrentHashMap<>();

  /** Saves a store the look-up in the usual case, where nobody watches a single key. */
  private final AtomicInteger singleKeyWatchers = new AtomicInteger();

  private final Dispatcher dispatcher = new Dispatcher();
  private final KeyTable<K, ?> table;
  private final SchedulerClock clock;

  private final ExpiryTimer timer;

  KeyedSubscribers(KeyTable<K, ?> table, TrackerSetup<T, R> setup) {
    this.table = table;
    this.clock = setup.clock;

    this.timer =
        new ExpiryTimer(clock, setup.plan.wallCheck(), this::deadline, this::onTimer, this::reject);
  }

  // Each of the three returns what takes the subscriber out again.

  Runnable add(K key, LatestOutlet<R> outlet) {
    singleKeyWatchers.incrementAndGet();
    ofOneKey.compute(
        key,
        (same, known) -> {
          Outlets<LatestOutlet<R>> outlets = known == null ? new Outlets<>() : known;
          outlets.add(outlet);
          return outlets;
        });
    return () -> {
      ofOneKey.computeIfPresent(key, (same, outlets) -> outlets.remove(outlet) ? null : outlets);
      singleKeyWatchers.decrementAndGet();
      timer.update();
    };
  }

  Runnable add(LatestByKeyOutlet<K, R> outlet) {
    ofAllKeys.add(outlet);
    return () -> {
      ofAllKeys.remove(outlet);
      timer.update();
    };
  }

  Runnable add(BacklogOutlet<Keyed<K, T>> outlet) {
    ofMarks.add(outlet);
    return () -> ofMarks.remove(outlet);
  }

  boolean watches(K key) {
    return !ofAllKeys.isEmpty() || !of(key).isEmpty();
  }

  void offerMark(K key, T element) {
    if (!ofMarks.isEmpty()) {
      Keyed<K, T> mark = new Keyed<>(key, element);
      ofMarks.list().forEach(outlet -> outlet.offer(mark));
    }
  }

  void offer(K key, @Nullable R result) {
    ofAllKeys.list().forEach(outlet -> outlet.offer(key, result));
    of(key).forEach(outlet -> outlet.offer(result));
  }

  void offerFailure(K key, Throwable failure) {
    ofAllKeys.list().forEach(outlet -> outlet.offerFailure(failure));
    of(key).forEach(outlet -> outlet.offerFailure(failure));
  }

  void deliver(K key, boolean newMark) {
    if (newMark) {
      dispatcher.drain(ofMarks.list());
    }
    if (watches(key)) {
      dispatcher.drain(ofAllKeys.list());
      dispatcher.drain(of(key));
      timer.update();
    }
  }

  void updateTimer() {
    timer.update();
  }

  void reviveTimerIfLost() {
    timer.reviveIfLost();
  }

  private OptionalLong deadline() {
    boolean watchesAny = !ofAllKeys.isEmpty() || singleKeyWatchers.get() > 0;
    return watchesAny ? table.nextReview() : OptionalLong.empty();
  }

  private void onTimer() {
    table.followWallClock();
    table.review(clock.now(), REVIEWS_BY_THE_TIMER);
    timer.update();
  }

  private void reject(RejectedExecutionException rejection) {
    ofAllKeys.list().forEach(outlet -> outlet.reject(rejection));
    ofOneKey
        .values()
        .forEach(outlets -> outlets.list().forEach(outlet -> outlet.reject(rejection)));
  }

  private List<LatestOutlet<R>> of(K key) {
    Outlets<LatestOutlet<R>> outlets = singleKeyWatchers.get() == 0 ? null : ofOneKey.get(key);
    return outlets == null ? List.of() : outlets.list();
  }
}
