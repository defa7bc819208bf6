package io.github.watermarks.flux;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.core.state.Step;
import io.github.watermarks.tracker.time.SchedulerClock;
import java.util.function.Supplier;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/** Runs a fresh {@link Step} for each subscriber, at the subscriber's pace. */
public final class FluxStep<T, R> extends FluxWindowed<T, R> {

  private final Supplier<? extends Step<T, R>> steps;
  private final Supplier<SchedulerClock> clocks;
  private final boolean filters;

  /**
   * Wraps {@code source}.
   *
   * @param clocks asked at each subscription, since tests swap schedulers
   * @param filters whether an element with no result will never be emitted, and so is discarded
   */
  public FluxStep(
      Flux<T> source,
      String name,
      Supplier<? extends Step<T, R>> steps,
      Supplier<SchedulerClock> clocks,
      boolean filters) {
    super(source, name);
    this.steps = steps;
    this.clocks = clocks;
    this.filters = filters;
  }

  @Override
  public void subscribe(CoreSubscriber<? super R> actual) {
    Step<T, R> step = steps.get();
    SchedulerClock clock = clocks.get();
    // Wrapped here, so that an operator with no clock does not even test for one.
    Step<T, R> timed = clock.ticks() ? timed(step, clock.scheduler()) : step;
    source.subscribe(new StepSubscriber<>(actual, timed, filters));
  }

  @Override
  Attr.RunStyle runStyle() {
    return Attr.RunStyle.SYNC;
  }

  /** With no timer to run, any scheduler serves as a clock for as long as the flow lasts. */
  private static <T, R> Step<T, R> timed(Step<T, R> step, Scheduler clock) {
    return (element, unused) -> step.next(element, clock.now(NANOSECONDS));
  }
}
