package io.github.watermarks.internal.flux;

import static io.github.watermarks.internal.Arguments.notNull;

import java.util.function.Function;
import reactor.core.CoreSubscriber;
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

  abstract void subscribe(Flux<? extends T> source, CoreSubscriber<? super R> actual, Run<S> run);

  /** -1 if it passes demand through. */
  abstract int prefetch();

  abstract boolean hasTimer();

  @Override
  public final Flux<R> apply(Flux<T> source) {
    return new FluxWindowed<>(notNull(source, "source"), this, () -> Run.of(this));
  }

  @Override
  public final String toString() {
    return description.name();
  }
}
