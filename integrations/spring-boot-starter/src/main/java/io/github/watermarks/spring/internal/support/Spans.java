package io.github.watermarks.spring.internal.support;

import java.time.Duration;

/** The windows of the starter, and their names. */
public final class Spans {

  public static final int SLICES = 12;

  private Spans() {}

  /** The longest that anything stays in such a window. */
  public static Duration lifetime(Duration span) {
    return span.plus(span.dividedBy(SLICES));
  }

  /** In the largest unit that gives a whole number, as in {@code 90s}, {@code 1m} or {@code 2h}. */
  public static String label(Duration span) {
    long millis = span.toMillis();
    if (millis % 60_000 == 0) {
      return millis % 3_600_000 == 0 ? span.toHours() + "h" : span.toMinutes() + "m";
    }
    return millis % 1000 == 0 ? span.toSeconds() + "s" : millis + "ms";
  }
}
