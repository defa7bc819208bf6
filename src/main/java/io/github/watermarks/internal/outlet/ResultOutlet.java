package io.github.watermarks.internal.outlet;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/** An outlet for the results of a tracker, which keeps only the latest. */
public abstract class ResultOutlet<K, R, V> extends Outlet<V> {
  ResultOutlet(CoreSubscriber<? super V> actual, SchedulerClock clock) {
    super(actual, clock);
  }

  /** Leaves a result for the next drain. Calls for one key must not overlap. */
  public abstract void offer(K key, @Nullable R result);
}
