package io.github.watermarks.tck;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.reactivestreams.tck.PublisherVerification;
import org.reactivestreams.tck.TestEnvironment;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** The Reactive Streams TCK. Each kind of publisher that we implement has a subclass. */
abstract class Verification<T> extends PublisherVerification<T> {

  Verification() {
    // Patient with signals that must come, and brief with those that must not.
    super(new TestEnvironment(5000, 20, 20));
  }

  @Override
  public final long maxElementsFromPublisher() {
    return Long.MAX_VALUE - 1;
  }

  static Flux<Long> rising(long count) {
    return Flux.fromStream(() -> LongStream.range(0, count).boxed());
  }

  /**
   * Makes a live flow give exactly {@code count} results, as the TCK needs, by sending each element
   * only once the result of the last has been delivered.
   */
  static Flux<Optional<Long>> inLockstep(long count, Window<Object> window) {
    return inLockstep(
        count, Watermarks.<Long, Long>live(Watermarks.<Long>max(window)), Optional::orElseThrow);
  }

  static <R> Flux<R> inLockstep(
      long count, Function<Flux<Long>, Flux<R>> operator, ToLongFunction<R> elementOf) {
    return Flux.defer(
        () -> {
          Sinks.Many<Long> source = Sinks.many().unicast().onBackpressureBuffer();
          LongConsumer send =
              next -> {
                if (next < count) {
                  source.tryEmitNext(next);
                }
                if (next + 1 >= count) {
                  source.tryEmitComplete();
                }
              };
          send.accept(0);
          return source
              .asFlux()
              .transform(operator)
              .doOnNext(result -> send.accept(elementOf.applyAsLong(result) + 1));
        });
  }

  static Flux<Long> failed() {
    return Flux.error(new IOException("source"));
  }
}
