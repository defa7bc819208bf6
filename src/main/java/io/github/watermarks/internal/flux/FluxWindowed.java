package io.github.watermarks.internal.flux;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.Operators;

/**
 * What our operators share. None is {@code Fuseable}: a fused operator runs when downstream polls,
 * and a time window has to read its clock when the element arrives.
 */
abstract class FluxWindowed<T, R, S> extends FluxOperator<T, R> {

  private final String name;
  private final Supplier<Run<S>> runs;

  protected FluxWindowed(Flux<T> source, String name, Supplier<Run<S>> runs) {
    // Under automatic context propagation, from wraps a source that is not Reactor's own.
    super(Flux.from(source));
    this.name = name;
    this.runs = runs;
  }

  @Override
  public final String stepName() {
    return name;
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public final @Nullable Object scanUnsafe(Attr key) {
    return key == Attr.RUN_STYLE ? runStyle() : super.scanUnsafe(key);
  }

  protected abstract Attr.RunStyle runStyle();

  /** The state for a new subscriber, or null if it has been refused with an error. */
  final @Nullable Run<S> runFor(CoreSubscriber<?> actual) {
    try {
      return runs.get();
    } catch (IllegalStateException refusal) {
      Operators.error(actual, refusal);
      return null;
    }
  }
}
