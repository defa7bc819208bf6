package io.github.watermarks;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Checks arguments, with messages that name the argument and its value. */
final class Arguments {

  private Arguments() {}

  static <T> T notNull(@Nullable T value, String name) {
    if (value == null) {
      throw new NullPointerException(name + " must not be null");
    }
    return value;
  }

  static int positive(int value, String name) {
    if (value <= 0) {
      throw invalid(name, "positive", value);
    }
    return value;
  }

  static Duration positive(Duration value, String name) {
    if (notNull(value, name).isNegative() || value.isZero()) {
      throw invalid(name, "positive", value);
    }
    return value;
  }

  static IllegalArgumentException invalid(String name, String requirement, Object value) {
    return new IllegalArgumentException(name + " must be " + requirement + ", but was " + value);
  }
}
