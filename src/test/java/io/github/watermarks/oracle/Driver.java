package io.github.watermarks.oracle;

import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.test.publisher.TestPublisher;

/** Feeds an operator one element at a time. */
final class Driver<T, R> {

  private final TestPublisher<T> source = TestPublisher.create();
  private R result;
  private Throwable failure;

  Driver(Function<Flux<T>, Flux<R>> operator) {
    source
        .flux()
        .transform(operator)
        .onErrorContinue((error, element) -> failure = error)
        .subscribe(next -> result = next);
  }

  /** The element's result, or null if it gave none. */
  R next(T element) {
    result = null;
    failure = null;
    source.next(element);
    return result;
  }

  /** What the last element failed with, or null. */
  Throwable failure() {
    return failure;
  }
}
