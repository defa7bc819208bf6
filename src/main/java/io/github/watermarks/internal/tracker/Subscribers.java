package io.github.watermarks.internal.tracker;

import io.github.watermarks.internal.outlet.BacklogOutlet;
import io.github.watermarks.internal.outlet.Dispatcher;
import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.outlet.LatestOutlet;
import io.github.watermarks.internal.outlet.Outlets;
import io.github.watermarks.internal.outlet.ResultOutlet;
import io.github.watermarks.internal.scheduler.ExpiryTimer;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * The subscribers of a tracker, and the one timer that they share. They are kept apart from the
 * keys, and so outlive them. A tracker with no keys has just one.
 *
 * @param <M> what a subscriber gets for a new mark
 */
final class Subscribers<K, R, M> {
  private final Outlets<ResultOutlet<? super K, R, ?>> ofAllKeys = new Outlets<>();
  private final Map<K, Outlets<LatestOutlet<R>>> ofOneKey = new ConcurrentHashMap<>(0);
  private final Outlets<BacklogOutlet<M>> ofMarks = new Outlets<>();

  /** Saves a store the look-up in the usual case, where nobody watches a single key. */
  private final AtomicInteger singleKeyWatchers = new AtomicInteger();

  private final Dispatcher dispatcher = new Dispatcher();

  private final SchedulerClock clock;

  private final ExpiryTimer timer;

  /** While anybody watches, {@code onTime} runs at the deadline. */
  Subscribers(TrackerSetup<?, R> setup, Supplier<OptionalLong> deadline, Runnable onTime) {
    this.clock = setup.clock;
    this.timer =
        new ExpiryTimer(
            clock,
            setup.plan.wallCheck(),
            () -> watchesAny() ? deadline.get() : OptionalLong.empty(),
            () -> {
              onTime.run();
              updateTimer();
            },
            this::reject);
  }

  // Each of the two returns what takes the subscriber out again.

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

  Runnable add(ResultOutlet<? super K, R, ?> outlet) {
    ofAllKeys.add(outlet);
    return () -> {
      ofAllKeys.remove(outlet);
      timer.update();
    };
  }

  /** The elements that set a new mark from now on. */
  Flux<M> newMarks() {
    return FluxHot.create(
        "newHigh",
        actual -> {
          BacklogOutlet<M> outlet = new BacklogOutlet<>(actual, clock);
          ofMarks.add(outlet);
          outlet.open(null, () -> ofMarks.remove(outlet));
        });
  }

  boolean watches(K key) {
    return !ofAllKeys.isEmpty() || !of(key).isEmpty();
  }

  boolean wantMarks() {
    return !ofMarks.isEmpty();
  }

  void offerMark(M mark) {
    ofMarks.list().forEach(outlet -> outlet.offer(mark));
  }

  void offer(K key, @Nullable R result) {
    ofAllKeys.list().forEach(outlet -> outlet.offer(key, result));
    of(key).forEach(outlet -> outlet.offer(key, result));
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

  private boolean watchesAny() {
    return !ofAllKeys.isEmpty() || singleKeyWatchers.get() > 0;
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
