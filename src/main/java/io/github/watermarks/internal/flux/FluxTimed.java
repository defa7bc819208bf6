package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.outlet.FluxHot;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** An operator that time drives. */
final class FluxTimed<T, R> extends FluxWindowed<T, R> {
  final TimedTransformer<T, R> operator;

  FluxTimed(Flux<T> source, TimedTransformer<T, R> operator) {
    super(source, operator.name());
    this.operator = operator;
  }

  @Override
  public void subscribe(CoreSubscriber<? super R> actual) {
    FluxHot.<R>subscribeInOwnContext(
        actual, inContext -> source.subscribe(new TimedSubscriber<>(inContext, operator)));
  }

  @Override
  public int getPrefetch() {
    return operator.pacing().prefetch();
  }

  @Override
  protected Attr.RunStyle runStyle() {
    return operator.timing().clocked() ? Attr.RunStyle.ASYNC : Attr.RunStyle.SYNC;
  }
}
