package io.github.watermarks.internal.flux;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.snapshot.Saveable;
import io.github.watermarks.internal.snapshot.SaveableOperator;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import java.util.function.Function;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/** Runs an {@link OperatorState} at the subscriber's pace. */
public final class PacedTransformer<T, R> extends Transformer<T, R, OperatorState<T, R>> {
  private final Function<Origin, ? extends OperatorState<T, R>> states;
  private final boolean filters;

  /** With {@code filters}, an element with no result will never be emitted, and so is discarded. */
  public PacedTransformer(
      Description description,
      Function<Origin, ? extends OperatorState<T, R>> states,
      boolean filters) {
    super(description);
    this.states = states;
    this.filters = filters;
  }

  public Function<Origin, ? extends OperatorState<T, R>> states() {
    return states;
  }

  public boolean filters() {
    return filters;
  }

  @Override
  OperatorState<T, R> open(Setting setting) {
    return states.apply(setting.origin());
  }

  @Override
  OperatorState<T, R> openSaveable(Setting setting) {
    OperatorState<T, R> state = open(setting);
    return state instanceof Saveable
        ? state
        : new SaveableOperator<>(state, states, setting.origin());
  }

  @Override
  void subscribe(
      Flux<? extends T> source, CoreSubscriber<? super R> actual, Run<OperatorState<T, R>> run) {
    if (run.keeper() != null) {
      LentState<T, R> lent = new LentState<>(run, filters ? null : actual.currentContext());
      source.subscribe(new PacedSubscriber<>(actual, lent, filters, lent::giveBack));
      return;
    }
    SchedulerClock clock = run.setting().clock();
    // Wrapped here, so that an operator with no clock does not even test for one.
    OperatorState<T, R> state = clock.ticks() ? timed(run.state(), clock.scheduler()) : run.state();
    source.subscribe(new PacedSubscriber<>(actual, state, filters, () -> {}));
  }

  @Override
  int prefetch() {
    return -1;
  }

  @Override
  boolean hasTimer() {
    return false;
  }

  /** With no timer to run, any scheduler serves as a clock for as long as the flow lasts. */
  private static <T, R> OperatorState<T, R> timed(OperatorState<T, R> state, Scheduler clock) {
    return (element, unused) -> state.next(element, clock.now(NANOSECONDS));
  }
}
