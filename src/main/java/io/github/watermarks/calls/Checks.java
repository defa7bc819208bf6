package io.github.watermarks.calls;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Checks arguments, with messages that name the argument and its value. */
final class Checks {
  private static final Duration LONGEST = Duration.ofDays(366);

  private Checks() {}

  static <T> T notNull(@Nullable T value, String name) {
    if (value == null) {
      throw new NullPointerException(name + " must not be null");
    }
    return value;
  }

  static Duration duration(Duration value, String name) {
    require(
        notNull(value, name).compareTo(Duration.ofMillis(1)) >= 0 && value.compareTo(LONGEST) <= 0,
        name,
        "from 1 ms to 366 days",
        value);
    return value;
  }

  static void require(boolean condition, String name, String requirement, Object value) {
    if (!condition) {
      throw new IllegalArgumentException(name + " must be " + requirement + ", but was " + value);
    }
  }
}
