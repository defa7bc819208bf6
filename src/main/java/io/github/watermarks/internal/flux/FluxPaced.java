package io.github.watermarks.internal.flux;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/** Runs a fresh {@link OperatorState} for each subscriber, at the subscriber's pace. */
public final class FluxPaced<T, R> extends FluxWindowed<T, R> {

  private final Function<Origin, ? extends OperatorState<T, R>> operatorStates;
  private final Supplier<SchedulerClock> clocks;
  private final boolean filters;

  /**
   * Wraps {@code source}.
   *
   * @param clocks asked at each subscription, since tests swap schedulers
   * @param filters whether an element with no result will never be emitted, and so is discarded
   */
  public FluxPaced(
      Flux<T> source,
      String name,
      Function<Origin, ? extends OperatorState<T, R>> operatorStates,
      Supplier<SchedulerClock> clocks,
      boolean filters) {
    super(source, name);
    this.operatorStates = operatorStates;
    this.clocks = clocks;
    this.filters = filters;
  }

  @Override
  public void subscribe(CoreSubscriber<? super R> actual) {
    SchedulerClock clock = clocks.get();
    OperatorState<T, R> state = operatorStates.apply(clock.origin());
    // Wrapped here, so that an operator with no clock does not even test for one.
    OperatorState<T, R> timed = clock.ticks() ? timed(state, clock.scheduler()) : state;
    source.subscribe(new PacedSubscriber<>(actual, timed, filters));
  }

  @Override
  protected Attr.RunStyle runStyle() {
    return Attr.RunStyle.SYNC;
  }

  /** With no timer to run, any scheduler serves as a clock for as long as the flow lasts. */
  private static <T, R> OperatorState<T, R> timed(OperatorState<T, R> state, Scheduler clock) {
    return (element, unused) -> state.next(element, clock.now(NANOSECONDS));
  }
}
