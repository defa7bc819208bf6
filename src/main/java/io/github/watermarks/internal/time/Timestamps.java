package io.github.watermarks.internal.time;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How an event-time window reads its elements' times, and what it does about those it ignores.
 *
 * @param maxAhead null for no limit
 */
public record Timestamps<T>(
    Function<? super T, Instant> function,
    @Nullable MaxAhead maxAhead,
    @Nullable Consumer<? super T> onIgnored) {

  /** How far past a clock's time a timestamp may be. */
  public record MaxAhead(Duration ahead, Clock clock) {}

  public Instant of(T element) {
    return requireNonNull(function.apply(element), "the timestamp function returned null");
  }

  public boolean isTooFarAhead(Instant time) {
    return maxAhead != null
        && Instants.between(maxAhead.clock().instant(), time).compareTo(maxAhead.ahead()) > 0;
  }
}
