package io.github.watermarks.internal.live;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.keys.PerKeyState;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.snapshot.Saveable;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps the latest result of each key, and gives it out if it differs from that key's last. */
public final class LiveKeys<T, K, R> implements TimedState<T, Keyed<K, Optional<R>>>, Saveable {
  private final HostClock clocks;
  private final PerKeyState<T, K, R> keys;
  private final boolean followsWallClock;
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
    this.followsWallClock = plan.wallCheck() != NEVER;
    this.keys =
        new PerKeyState<>(
            keyOf,
            rules,
            origin,
            from -> new LiveWindow<>(plan.open(from), notices),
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
    latest.skipUnchanged();
    return hasWaiting();
  }

  @Override
  public void save(SnapshotWriter out) {
    keys.save(out);
    for (K name : latest.waiting()) {
      out.flag(true);
      out.object(name);
      out.flag(keys.has(name));
    }
    out.flag(false);
  }

  @Override
  public void load(SnapshotReader in, long age) {
    keys.load(in, age);
    while (in.flag()) {
      K name = in.typedObject();
      if (!in.flag()) {
        latest.given(name, null);
        latest.offer(name, null);
      }
      latest.requeue(name);
    }
  }

  @Override
  public void pause() {
    keys.pause();
  }

  @Override
  public void resume() {
    keys.resume();
  }

  private final class Watcher implements PerKeyState.Watcher<K, R> {
    @Override
    public void onResult(K name, @Nullable R result) {
      latest.offer(name, result);
    }

    @Override
    public void onTime(K name, WindowState<?, R> window) {
      try {
        latest.offer(name, window.result());
      } catch (RuntimeException failure) {
        failures.add(FailedKey.addTo(failure, name));
      }
    }

    @Override
    public void save(SnapshotWriter out, K name, WindowState<?, R> window, long now) {
      new Sent(latest.hasGiven(name), !latest.waiting().contains(name))
          .save(out, followsWallClock ? window.untilChange(now) : NEVER);
    }

    @Override
    public void load(SnapshotReader in, K name, WindowState<?, R> window, long age) {
      Sent last = Sent.read(in, age);
      R result = Sent.resultOf(window);
      if (last.isResult()) {
        latest.given(name, last.isCurrent() ? result : null);
      }
      if (!last.isCurrent() || (result != null) != last.isResult()) {
        latest.offer(name, result);
      }
    }
  }
}
