package io.github.watermarks.internal.outlet;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.store.ShrinkRule;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/**
 * Keeps only the latest result of each key, and delivers it if it differs from that key's last. A
 * key that comes and goes between two deliveries leaves nothing behind.
 */
public final class LatestByKeyOutlet<K, R> extends Outlet<Keyed<K, Optional<R>>> {

  private final Object lock = new Object();

  /** In the order of their first change, so that a busy key starves no other. */
  private Map<K, Optional<R>> waiting = new LinkedHashMap<>();

  /** The keys whose last delivery was a result. */
  private Map<K, R> delivered = new HashMap<>();

  private final ShrinkRule shrinking = new ShrinkRule();

  public LatestByKeyOutlet(
      CoreSubscriber<? super Keyed<K, Optional<R>>> actual, SchedulerClock clock) {
    super(actual, clock);
  }

  /** Leaves a result for the next drain. Calls for one key must not overlap. */
  public void offer(K key, @Nullable R result) {
    synchronized (lock) {
      if (result == null && !delivered.containsKey(key)) {
        waiting.remove(key);
      } else {
        waiting.put(key, Optional.ofNullable(result));
      }
    }
  }

  @Override
  protected boolean isEmpty() {
    synchronized (lock) {
      return waiting.isEmpty();
    }
  }

  @Override
  protected @Nullable Keyed<K, Optional<R>> poll() {
    while (true) {
      K key;
      Optional<R> result;
      R before;
      synchronized (lock) {
        if (waiting.isEmpty()) {
          return null;
        }
        key = waiting.keySet().iterator().next();
        result = requireNonNull(waiting.remove(key));
        before = result.isPresent() ? delivered.put(key, result.get()) : delivered.remove(key);
        if (shrinking.isDueAt(delivered.size() + waiting.size())) {
          waiting = new LinkedHashMap<>(waiting);
          delivered = new HashMap<>(delivered);
        }
      }
      if (differs(result.orElse(null), before)) {
        return new Keyed<>(key, result);
      }
    }
  }

  @Override
  protected void clear() {
    synchronized (lock) {
      waiting.clear();
      delivered.clear();
    }
  }
}
