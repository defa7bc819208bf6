package io.github.watermarks.internal.flux;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.timeline.OperatorState;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;
import reactor.util.context.Context;

/** An operator that turns each element into at most one result. */
final class FluxPaced<T, R> extends FluxWindowed<T, R, OperatorState<T, R>> {
  private final PacedTransformer<T, R> operator;

  FluxPaced(
      Flux<T> source, PacedTransformer<T, R> operator, Supplier<Run<OperatorState<T, R>>> runs) {
    super(source, operator.toString(), runs);
    this.operator = operator;
  }

  @Override
  public void subscribe(CoreSubscriber<? super R> actual) {
    Run<OperatorState<T, R>> run = runFor(actual);
    if (run == null) {
      return;
    }
    if (run.keeper() != null) {
      Lent<T, R> lent = new Lent<>(run, operator.filters() ? null : actual.currentContext());
      source.subscribe(new PacedSubscriber<>(actual, lent, operator.filters(), lent::giveBack));
      return;
    }
    SchedulerClock clock = run.setting().clock();
    // Wrapped here, so that an operator with no clock does not even test for one.
    OperatorState<T, R> timed = clock.ticks() ? timed(run.state(), clock.scheduler()) : run.state();
    source.subscribe(new PacedSubscriber<>(actual, timed, operator.filters(), () -> {}));
  }

  @Override
  protected Attr.RunStyle runStyle() {
    return Attr.RunStyle.SYNC;
  }

  /** With no timer to run, any scheduler serves as a clock for as long as the flow lasts. */
  private static <T, R> OperatorState<T, R> timed(OperatorState<T, R> state, Scheduler clock) {
    return (element, unused) -> state.next(element, clock.now(NANOSECONDS));
  }

  /** A state that a snapshot may read between any two elements. */
  private static final class Lent<T, R> implements OperatorState<T, R> {
    private final Object lock;
    private final SchedulerClock clock;
    private final @Nullable Context discards;

    @GuardedBy("lock")
    private @Nullable Run<OperatorState<T, R>> run;

    /** An element that loses a race with the end is discarded in this context, if there is one. */
    Lent(Run<OperatorState<T, R>> run, @Nullable Context discards) {
      this.lock = run.lock();
      this.clock = run.setting().clock();
      this.discards = discards;
      this.run = run;
    }

    @Override
    public @Nullable R next(T element, long unused) {
      synchronized (lock) {
        if (run != null) {
          return run.state().next(element, clock.now());
        }
      }
      if (discards != null) {
        Operators.onDiscard(element, discards);
      }
      return null;
    }

    void giveBack() {
      synchronized (lock) {
        if (run != null) {
          run.release();
          run = null;
        }
      }
    }
  }
}
