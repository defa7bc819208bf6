package io.github.watermarks.internal.live;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.keys.PerKeyState;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps the latest result of each key, and gives it out if it differs from that key's last. */
public final class LiveKeys<T, K, R> implements TimedState<T, Keyed<K, Optional<R>>> {
  private final HostClock clocks;
  private final PerKeyState<T, K, LiveWindow<T, R>, R> keys;
  private final LatestByKey<K, R> latest = new LatestByKey<>();

  /** What a key's result threw as time passed. It is no fault of whichever element came then. */
  private final Queue<RuntimeException> failures = new ArrayDeque<>(0);

  public LiveKeys(
      Function<? super T, ? extends K> keyOf,
      Plan<T, R> plan,
      KeyRules rules,
      Origin origin,
      Notices notices) {
    this.clocks = origin.clocks();
    this.keys =
        new PerKeyState<>(
            keyOf,
            rules,
            clocks,
            () -> new LiveWindow<>(plan.open(origin), notices),
            new Watcher());
  }

  @Override
  public boolean accept(T element) {
    keys.next(element, clocks.now());
    return false;
  }

  @Override
  public boolean advance() {
    return keys.review(clocks.now(), BATCH) == BATCH;
  }

  @Override
  public long deadline() {
    OptionalLong next = keys.nextReview();
    return next.isEmpty() ? NO_DEADLINE : TimedState.deadlineAt(next.getAsLong());
  }

  @Override
  public boolean hasWaiting() {
    return !latest.isEmpty() || !failures.isEmpty();
  }

  @Override
  public @Nullable Keyed<K, Optional<R>> poll() {
    if (!failures.isEmpty()) {
      throw failures.remove();
    }
    for (var change = latest.poll(); change != null; change = latest.poll()) {
      if (!Objects.equals(change.latest().value().orElse(null), change.before())) {
        return change.latest();
      }
    }
    return null;
  }

  @Override
  public boolean hasResult() {
    if (!failures.isEmpty()) {
      throw failures.remove();
    }
    return hasWaiting();
  }

  private final class Watcher implements PerKeyState.Watcher<K, LiveWindow<T, R>, R> {
    @Override
    public void onResult(K name, @Nullable R result) {
      latest.offer(name, result);
    }

    @Override
    public void onTime(K name, LiveWindow<T, R> state) {
      try {
        latest.offer(name, state.window().result());
      } catch (RuntimeException failure) {
        failures.add(FailedKey.addTo(failure, name));
      }
    }
  }
}
