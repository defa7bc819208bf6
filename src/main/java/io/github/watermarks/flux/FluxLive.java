package io.github.watermarks.flux;

import io.github.watermarks.core.Plan;
import io.github.watermarks.core.window.OperatorState;
import io.github.watermarks.core.window.Origin;
import io.github.watermarks.outlet.FluxHot;
import io.github.watermarks.outlet.LatestOutlet;
import io.github.watermarks.time.SchedulerClock;
import io.github.watermarks.tracker.SharedWindow;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** Consumes its source without bound, and emits the latest result whenever it has changed. */
public final class FluxLive<T, R> extends FluxWindowed<T, Optional<R>> {

  private final Plan<T, R> plan;
  private final Supplier<SchedulerClock> clocks;

  /** {@code clocks} is asked at each subscription, since tests swap schedulers. */
  public FluxLive(Flux<T> source, String name, Plan<T, R> plan, Supplier<SchedulerClock> clocks) {
    super(source, name);
    this.plan = plan;
    this.clocks = clocks;
  }

  @Override
  public void subscribe(CoreSubscriber<? super Optional<R>> actual) {
    FluxHot.<Optional<R>>subscribeInOwnContext(actual, this::start);
  }

  @Override
  public int getPrefetch() {
    return Integer.MAX_VALUE;
  }

  @Override
  Attr.RunStyle runStyle() {
    return plan.followsClock() ? Attr.RunStyle.ASYNC : Attr.RunStyle.SYNC;
  }

  private void start(CoreSubscriber<? super Optional<R>> actual) {
    SchedulerClock clock = clocks.get();
    LatestOutlet<R> outlet = new LatestOutlet<>(actual, clock, false);
    if (clock.ticks()) {
      // Elements race with the timer, just as in a tracker.
      SharedWindow<T, R> window = SharedWindow.ofFlow(plan, clock);
      window.watch(outlet);
      source.subscribe(
          new LiveSubscriber<T, R>(actual, outlet, window::store, () -> window.unwatch(outlet)));
    } else {
      OperatorState<T, R> state = plan.operators().apply(Origin.NO_CLOCK);
      Consumer<T> store =
          element -> {
            outlet.offer(state.next(element, 0));
            outlet.drain();
          };
      source.subscribe(new LiveSubscriber<T, R>(actual, outlet, store, () -> {}));
    }
  }

  private static final class LiveSubscriber<T, R> extends ElementSubscriber<T, Optional<R>> {

    private final LatestOutlet<R> outlet;

    // Both are null once the flow ends, to free the window.
    private volatile @Nullable Consumer<T> store;
    private @Nullable Runnable stopTimer;

    LiveSubscriber(
        CoreSubscriber<? super Optional<R>> actual,
        LatestOutlet<R> outlet,
        Consumer<T> store,
        Runnable stopTimer) {
      super(actual);
      this.outlet = outlet;
      this.store = store;
      this.stopTimer = stopTimer;
    }

    @Override
    void start() {
      outlet.open(upstream, this::detach);
      if (store != null) {
        upstream.request(Long.MAX_VALUE);
      }
    }

    @Override
    public void onNext(T element) {
      Consumer<T> current = store;
      if (current == null) {
        onStray(element);
        return;
      }
      try {
        current.accept(element);
      } catch (Throwable failure) {
        onFailed(element, failure);
      }
    }

    @Override
    void terminate(@Nullable Throwable error) {
      if (error == null) {
        outlet.complete();
      } else {
        outlet.fail(error);
      }
    }

    @Override
    boolean isCancelled() {
      return store == null && !done;
    }

    @Override
    @SuppressWarnings("rawtypes") // as Scannable declares it
    public @Nullable Object scanUnsafe(Attr key) {
      return key == Attr.PREFETCH ? Integer.MAX_VALUE : super.scanUnsafe(key);
    }

    private void detach() {
      store = null;
      if (stopTimer != null) {
        stopTimer.run();
        stopTimer = null;
      }
      if (!done) {
        upstream.cancel();
      }
    }
  }
}
