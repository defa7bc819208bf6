package io.github.watermarks.tck;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.io.IOException;
import java.util.Optional;
import java.util.function.LongConsumer;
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
              .transform(Watermarks.<Long, Long>live(Watermarks.<Long>max(window)))
              .doOnNext(result -> send.accept(result.orElseThrow() + 1));
        });
  }

  static Flux<Long> failed() {
    return Flux.error(new IOException("source"));
  }
}
