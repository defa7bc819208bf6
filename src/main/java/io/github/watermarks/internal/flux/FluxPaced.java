package io.github.watermarks.internal.flux;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.timeline.OperatorState;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/** An operator that turns each element into at most one result. */
final class FluxPaced<T, R> extends FluxWindowed<T, R> {
  private final PacedTransformer<T, R> operator;

  FluxPaced(Flux<T> source, PacedTransformer<T, R> operator) {
    super(source, operator.name());
    this.operator = operator;
  }

  @Override
  public void subscribe(CoreSubscriber<? super R> actual) {
    SchedulerClock clock = operator.timing().open();
    OperatorState<T, R> state = operator.states().apply(clock.origin());
    // Wrapped here, so that an operator with no clock does not even test for one.
    OperatorState<T, R> timed = clock.ticks() ? timed(state, clock.scheduler()) : state;
    source.subscribe(new PacedSubscriber<>(actual, timed, operator.filters()));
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
