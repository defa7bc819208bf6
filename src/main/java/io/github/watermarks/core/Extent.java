package io.github.watermarks.core;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;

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
  record EventTime<T>(Duration span, Function<? super T, Instant> timestamp) implements Extent<T> {
    @Override
    public String toString() {
      return "eventTime(" + span + ")";
    }
  }
}
