package io.github.watermarks.internal.outlet;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.Keyed;
import io.github.watermarks.internal.live.LatestByKey;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/** Keeps only the latest result of each key, and delivers it if it differs from that key's last. */
public final class LatestByKeyOutlet<K, R> extends ResultOutlet<K, R, Keyed<K, Optional<R>>> {
  private final Object lock = new Object();

  @GuardedBy("lock")
  private LatestByKey<K, R> results = new LatestByKey<>();

  public LatestByKeyOutlet(
      CoreSubscriber<? super Keyed<K, Optional<R>>> actual, SchedulerClock clock) {
    super(actual, clock);
  }

  @Override
  public void offer(K key, @Nullable R result) {
    synchronized (lock) {
      results.offer(key, result);
    }
  }

  @Override
  protected boolean isEmpty() {
    synchronized (lock) {
      return results.isEmpty();
    }
  }

  @Override
  protected @Nullable Keyed<K, Optional<R>> poll() {
    for (var change = nextChange(); change != null; change = nextChange()) {
      if (differs(change.latest().value().orElse(null), change.before())) {
        return change.latest();
      }
    }
    return null;
  }

  @Override
  protected void clear() {
    synchronized (lock) {
      results = new LatestByKey<>();
    }
  }

  private LatestByKey.@Nullable Change<K, R> nextChange() {
    synchronized (lock) {
      return results.poll();
    }
  }
}
