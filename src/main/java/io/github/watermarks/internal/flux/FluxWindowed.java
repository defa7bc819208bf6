package io.github.watermarks.internal.flux;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.Operators;

/**
 * A {@link Transformer} applied to a source. It is not {@code Fuseable}: a fused operator runs when
 * downstream polls, and a time window has to read its clock when the element arrives.
 */
final class FluxWindowed<T, R, S> extends FluxOperator<T, R> {

  final Transformer<T, R, S> operator;
  private final Supplier<Run<S>> runs;

  /** {@code runs} is asked at each subscription, and may refuse it. */
  FluxWindowed(Flux<T> source, Transformer<T, R, S> operator, Supplier<Run<S>> runs) {
    // Under automatic context propagation, from wraps a source that is not Reactor's own.
    super(Flux.from(source));
    this.operator = operator;
    this.runs = runs;
  }

  @Override
  public void subscribe(CoreSubscriber<? super R> actual) {
    Run<S> run;
    try {
      run = runs.get();
    } catch (IllegalStateException refusal) {
      Operators.error(actual, refusal);
      return;
    }
    operator.subscribe(source, actual, run);
  }

  @Override
  public int getPrefetch() {
    return operator.prefetch();
  }

  @Override
  public String stepName() {
    return operator.toString();
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    if (key == Attr.RUN_STYLE) {
      return operator.hasTimer() ? Attr.RunStyle.ASYNC : Attr.RunStyle.SYNC;
    }
    return super.scanUnsafe(key);
  }
}
