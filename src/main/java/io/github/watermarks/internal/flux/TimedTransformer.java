package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.timed.TimedState;
import java.util.function.Function;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;

/** Runs a {@link TimedState}. */
public final class TimedTransformer<T, R> extends Transformer<T, R, TimedState<T, R>> {
  final long wallCheck;
  final Pacing pacing;
  private final boolean neverEmpty;
  private final Function<Setting, TimedState<T, R>> states;

  /**
   * Describes it.
   *
   * @param wallCheck how often the timer has to look whether the wall clock was set, or {@code
   *     NEVER}
   * @param neverEmpty whether it is a live flow that always has a result once it has had one
   */
  public TimedTransformer(
      Description description,
      long wallCheck,
      Pacing pacing,
      boolean neverEmpty,
      Function<Setting, TimedState<T, R>> states) {
    super(description);
    this.wallCheck = wallCheck;
    this.pacing = pacing;
    this.neverEmpty = neverEmpty;
    this.states = states;
  }

  @Override
  TimedState<T, R> open(Setting setting) {
    return states.apply(setting);
  }

  @Override
  void subscribe(
      Flux<? extends T> source, CoreSubscriber<? super R> actual, Run<TimedState<T, R>> run) {
    FluxHot.<R>subscribeInOwnContext(
        actual, inContext -> source.subscribe(new TimedSubscriber<>(inContext, this, run)));
  }

  @Override
  int prefetch() {
    return pacing == Pacing.EVERY_RESULT ? 256 : Integer.MAX_VALUE;
  }

  @Override
  boolean hasTimer() {
    return description().timing().clocked();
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
    return step instanceof FluxWindowed<?, ?, ?> own
        && own.operator instanceof TimedTransformer<?, ?> timed
        && timed.neverEmpty;
  }
}
