package io.github.watermarks.kafka.internal.task;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Checks arguments, with messages that name them. */
public final class Checks {
  private Checks() {}

  public static <T> T notNull(@Nullable T value, String name) {
    return requireNonNull(value, () -> name + " must not be null");
  }

  public static void require(boolean condition, String name, String requirement, Object value) {
    if (!condition) {
      throw new IllegalArgumentException(name + " must be " + requirement + ", but was " + value);
    }
  }
}
