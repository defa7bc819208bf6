package io.github.watermarks.internal.flux;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;

/**
 * What our operators share. None is {@code Fuseable}: a fused operator runs when downstream polls,
 * and a time window has to read its clock when the element arrives.
 */
abstract class FluxWindowed<T, R> extends FluxOperator<T, R> {

  private final String name;

  protected FluxWindowed(Flux<T> source, String name) {
    // Under automatic context propagation, from wraps a source that is not Reactor's own.
    super(Flux.from(source));
    this.name = name;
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
}
