package io.github.watermarks.bench;

import java.util.function.Consumer;
import java.util.function.Function;
import org.openjdk.jmh.infra.Blackhole;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** Hands each result to JMH. */
final class Sink implements CoreSubscriber<Object> {

  private final Blackhole blackhole;
  private final Consumer<Subscription> onSubscribe;

  Sink(Blackhole blackhole, Consumer<Subscription> onSubscribe) {
    this.onSubscribe = onSubscribe;
    this.blackhole = blackhole;
  }

  static <T, R> void run(T[] elements, Function<Flux<T>, Flux<R>> operator, Blackhole blackhole) {
    Flux.fromArray(elements)
        .transform(operator)
        .subscribe(new Sink(blackhole, subscription -> subscription.request(Long.MAX_VALUE)));
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    onSubscribe.accept(subscription);
  }

  @Override
  public void onNext(Object result) {
    blackhole.consume(result);
  }

  @Override
  public void onError(Throwable error) {
    throw new IllegalStateException("the benchmark failed", error);
  }

  @Override
  public void onComplete() {}
}
