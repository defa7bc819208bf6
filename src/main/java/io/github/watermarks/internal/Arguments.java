package io.github.watermarks.internal;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks arguments, with messages that name the argument and its value. */
public final class Arguments {

  private Arguments() {}

  public static <T> T notNull(@Nullable T value, String name) {
    if (value == null) {
      throw new NullPointerException(name + " must not be null");
    }
    return value;
  }

  public static int positive(int value, String name) {
    if (value <= 0) {
      throw invalid(name, "positive", value);
    }
    return value;
  }

  public static Duration positive(Duration value, String name) {
    if (notNull(value, name).isNegative() || value.isZero()) {
      throw invalid(name, "positive", value);
    }
    return value;
  }

  public static Duration notNegative(Duration value, String name) {
    if (notNull(value, name).isNegative()) {
      throw invalid(name, "zero or more", value);
    }
    return value;
  }

  public static double quantile(double value, String name) {
    if (!(value >= 0 && value <= 1)) {
      throw invalid(name, "between 0 and 1", value);
    }
    return value;
  }

  /** An immutable copy, with each quantile once. */
  public static List<Double> quantiles(List<Double> qs) {
    if (notNull(qs, "qs").isEmpty()) {
      throw invalid("qs", "at least one quantile", qs);
    }
    return qs.stream()
        .map(q -> quantile(notNull(q, "each of qs"), "each of qs"))
        .distinct()
        .toList();
  }

  public static double share(double value, String name) {
    if (!(value > 0 && value <= 1)) {
      throw invalid(name, "above 0 and at most 1", value);
    }
    return value;
  }

  public static double relativeError(double value) {
    if (!isRelativeError(value)) {
      throw invalid("relativeError", "between 0.0001 and 0.1", value);
    }
    return value;
  }

  public static boolean isRelativeError(double value) {
    return value >= 0.0001 && value <= 0.1;
  }

  public static IllegalArgumentException invalid(String name, String requirement, Object value) {
    return new IllegalArgumentException(name + " must be " + requirement + ", but was " + value);
  }
}
