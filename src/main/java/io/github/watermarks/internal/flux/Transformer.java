package io.github.watermarks.internal.flux;

import static io.github.watermarks.internal.Arguments.notNull;

import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;

/**
 * One of this library's operators.
 *
 * @param <S> its state
 */
public abstract sealed class Transformer<T, R, S> implements Function<Flux<T>, Flux<R>>
    permits PacedTransformer, TimedTransformer {
  private final Description description;

  Transformer(Description description) {
    this.description = description;
  }

  public final Description description() {
    return description;
  }

  abstract S open(Setting setting);

  /** A state that is also {@link Saveable}. */
  S openSaveable(Setting setting) {
    return open(setting);
  }

  /** {@code runs} is asked at each subscription, and may refuse it. */
  abstract Flux<R> apply(Flux<T> source, Supplier<Run<S>> runs);

  @Override
  public final Flux<R> apply(Flux<T> source) {
    return apply(notNull(source, "source"), () -> Run.of(this));
  }

  @Override
  public final String toString() {
    return description.name();
  }
}
