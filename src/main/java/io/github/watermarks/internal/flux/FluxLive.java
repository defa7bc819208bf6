package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.outlet.LatestOutlet;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.tracker.SharedWindow;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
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
  protected Attr.RunStyle runStyle() {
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
          new LiveSubscriber<>(actual, outlet, window::store, () -> window.unwatch(outlet)));
    } else {
      OperatorState<T, R> state = plan.operators().apply(Origin.NO_CLOCK);
      Consumer<T> store =
          element -> {
            outlet.offer(state.next(element, 0));
            outlet.drain();
          };
      source.subscribe(new LiveSubscriber<>(actual, outlet, store, () -> {}));
    }
  }
}
