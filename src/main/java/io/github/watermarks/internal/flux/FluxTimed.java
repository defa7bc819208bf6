package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.timed.TimedState;
import java.util.function.Supplier;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** An operator that time drives. */
final class FluxTimed<T, R> extends FluxWindowed<T, R, TimedState<T, R>> {
  final TimedTransformer<T, R> operator;

  FluxTimed(Flux<T> source, TimedTransformer<T, R> operator, Supplier<Run<TimedState<T, R>>> runs) {
    super(source, operator.toString(), runs);
    this.operator = operator;
  }

  @Override
  public void subscribe(CoreSubscriber<? super R> actual) {
    FluxHot.<R>subscribeInOwnContext(
        actual,
        inContext -> {
          Run<TimedState<T, R>> run = runFor(inContext);
          if (run != null) {
            source.subscribe(new TimedSubscriber<>(inContext, operator, run));
          }
        });
  }

  @Override
  public int getPrefetch() {
    return operator.pacing.prefetch();
  }

  @Override
  protected Attr.RunStyle runStyle() {
    return operator.description().timing().clocked() ? Attr.RunStyle.ASYNC : Attr.RunStyle.SYNC;
  }
}
