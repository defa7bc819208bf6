package io.github.watermarks.internal.outlet;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;

/** A source that hands each subscriber to a tracker. */
public final class FluxHot<T> extends Flux<T> implements Scannable {

  private final String name;
  private final Consumer<CoreSubscriber<? super T>> onSubscriber;

  private FluxHot(String name, Consumer<CoreSubscriber<? super T>> onSubscriber) {
    this.name = name;
    this.onSubscriber = onSubscriber;
  }

  /** Applies Reactor's assembly hooks, as {@code transform} does for our operators. */
  public static <T> Flux<T> create(String name, Consumer<CoreSubscriber<? super T>> onSubscriber) {
    return onAssembly(new FluxHot<T>(name, actual -> subscribeInOwnContext(actual, onSubscriber)));
  }

  /**
   * Signals come on strangers' threads. Under automatic context propagation, {@code from} puts the
   * subscriber's own thread locals in place around each, whatever kind of subscriber it is.
   */
  public static <T> void subscribeInOwnContext(
      CoreSubscriber<? super T> actual, Consumer<CoreSubscriber<? super T>> onSubscriber) {
    Flux.from(new FluxHot<T>("source", onSubscriber)).subscribe(actual);
  }

  @Override
  public void subscribe(CoreSubscriber<? super T> actual) {
    onSubscriber.accept(actual);
  }

  @Override
  public String stepName() {
    return name;
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    return key == Attr.RUN_STYLE ? Attr.RunStyle.ASYNC : null;
  }
}
