package io.github.watermarks.internal.flux;

import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import java.util.function.BiFunction;
import java.util.function.Function;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;

/**
 * Runs a {@link TimedState} for each subscription.
 *
 * @param wallCheck how often the timer has to look whether the wall clock was set, or {@code NEVER}
 * @param neverEmpty whether it is a live flow that always has a result once it has had one
 */
public record TimedTransformer<T, R>(
    String name,
    Timing timing,
    long wallCheck,
    Pacing pacing,
    boolean neverEmpty,
    BiFunction<SchedulerClock, Notices, TimedState<T, R>> states)
    implements Function<Flux<T>, Flux<R>> {
  @Override
  public Flux<R> apply(Flux<T> source) {
    return new FluxTimed<>(notNull(source, "source"), this);
  }

  @Override
  public String toString() {
    return name;
  }

  /** Looks through what Reactor's hooks put around an operator, and through nothing else. */
  public static boolean isNeverEmpty(Flux<?> flow) {
    Scannable step = Scannable.from(flow);
    while (step != null
        && step.isScanAvailable()
        && (Boolean.TRUE.equals(step.scan(Scannable.Attr.ACTUAL_METADATA))
            || step.stepName().startsWith("contextWrite"))) {
      step = step.scan(Scannable.Attr.PARENT);
    }
    return step instanceof FluxTimed<?, ?> timed && timed.operator.neverEmpty();
  }
}
