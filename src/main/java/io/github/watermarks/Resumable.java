package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.flux.Keeper;
import io.github.watermarks.internal.flux.Transformer;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/**
 * A transformer whose state belongs to this object, and not to a subscription. So open periods,
 * waits and alarms that are firing go on after a {@code retry}, and through a snapshot after a
 * deploy.
 *
 * <p>It takes one subscriber at a time, and another gets an {@link IllegalStateException}. The
 * source's end closes nothing: open periods and waits stay open. A result that has not been asked
 * for waits for the next subscriber. Windows that go by the clock expire as they do in a restored
 * tracker, but the time with no subscriber is neither silence nor part of a wait.
 *
 * <p>It is thread-safe. A snapshot holds the flow up while it is taken.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 * @since 0.5.0
 */
public final class Resumable<T, R> implements Function<Flux<T>, Flux<R>>, Restorable {
  private final Keeper<T, R, ?> keeper;

  private Resumable(Keeper<T, R, ?> keeper) {
    this.keeper = keeper;
  }

  /**
   * Makes one with an empty state.
   *
   * @param transformer any that {@link Watermarks} makes
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the transformer that keeps its state
   * @throws IllegalArgumentException for any other function, such as one from {@code andThen}
   */
  public static <T, R> Resumable<T, R> of(Function<Flux<T>, Flux<R>> transformer) {
    return new Resumable<>(new Keeper<>(operatorOf(notNull(transformer, "transformer"))));
  }

  /**
   * Applies it, as {@code source.transform(this)} does.
   *
   * @param source the elements
   * @return the results
   */
  @Override
  public Flux<R> apply(Flux<T> source) {
    return keeper.apply(notNull(source, "source"));
  }

  /**
   * Saves all that decides a later result, and the results that wait. It works from any thread
   * while the flow runs, and falls between two elements. Called from the subscriber, it includes
   * the element that caused that result, and not the result, so it can be committed with the
   * source's position.
   *
   * @param codecs for the types of key, element or reduced value that have no {@linkplain Codec
   *     built-in one}
   * @return the snapshot, in a format that every later release reads
   * @throws IllegalArgumentException if a type has no codec
   * @throws IllegalStateException if one of the transformer's own functions calls it
   */
  @Override
  public byte[] snapshot(Codec<?>... codecs) {
    return keeper.snapshot(Codec.unwrap(codecs));
  }

  /**
   * Replaces the state with that of a snapshot. An alarm's rule may have changed: what fires stays
   * so until the new rule clears it.
   *
   * @param snapshot that of the same statistic and window, run in the same way
   * @param codecs those that it was taken with, in the same order
   * @throws IllegalArgumentException if it cannot be restored; the state then stays as it was
   * @throws IllegalStateException if there is a subscriber
   */
  @Override
  public void restore(byte[] snapshot, Codec<?>... codecs) {
    keeper.restore(notNull(snapshot, "snapshot"), Codec.unwrap(codecs));
  }

  /** Describes it for people, as in {@code resumable(max(count(20)))}. */
  @Override
  public String toString() {
    return "resumable(" + keeper + ")";
  }

  @SuppressWarnings("unchecked") // each of these transforms just as the function does
  private static <T, R> Transformer<T, R, ?> operatorOf(Function<Flux<T>, Flux<R>> function) {
    Object operator = function;
    if (operator instanceof WindowOperator<?, ?> window) {
      operator = window.transformer();
    } else if (operator instanceof KeyedAlarm<?, ?, ?> alarm) {
      operator = alarm.transformer();
    }
    if (!(operator instanceof Transformer<?, ?, ?>)) {
      throw invalid(
          "transformer", "one that Watermarks has made, with nothing around it", function);
    }
    return (Transformer<T, R, ?>) operator;
  }
}
