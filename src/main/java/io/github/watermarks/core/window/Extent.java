package io.github.watermarks.core.window;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How far back a window reaches. */
public sealed interface Extent<T> {

  /** Everything. */
  record All<T>() implements Extent<T> {
    @Override
    public String toString() {
      return "all()";
    }
  }

  /** The last {@code size} elements. */
  record Count<T>(int size) implements Extent<T> {
    @Override
    public String toString() {
      return "count(" + size + ")";
    }
  }

  /** What arrived within {@code span} of the clock's reading. */
  record Time<T>(Duration span) implements Extent<T> {
    @Override
    public String toString() {
      return "time(" + span + ")";
    }
  }

  /** What is stamped within {@code span} of the highest timestamp. */
  record EventTime<T>(
      Duration span,
      Function<? super T, Instant> timestamp,
      @Nullable MaxAhead maxAhead,
      @Nullable Consumer<? super T> onIgnored)
      implements Extent<T> {

    boolean isTooFarAhead(Instant time) {
      return maxAhead != null && maxAhead.excludes(time);
    }

    @Override
    public String toString() {
      return "eventTime(" + span + ")";
    }
  }

  /** How far past a clock's time a timestamp may be. */
  record MaxAhead(Duration ahead, Clock clock) {

    boolean excludes(Instant time) {
      return between(clock.instant(), time).compareTo(ahead) > 0;
    }
  }

  /** The span of either kind of time window, and otherwise null. */
  default @Nullable Duration span() {
    return null;
  }

  /** {@link Duration#between}, without the exception that it catches for a gap of centuries. */
  static Duration between(Instant start, Instant end) {
    return Duration.ofSeconds(
        end.getEpochSecond() - start.getEpochSecond(), (long) end.getNano() - start.getNano());
  }
}
