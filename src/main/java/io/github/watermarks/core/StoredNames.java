package io.github.watermarks.core;

import io.github.watermarks.core.window.WindowSpec;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** Spells windows and arguments for snapshots. Unlike a {@code toString}, this never changes. */
public final class StoredNames {

  private StoredNames() {}

  /** Leaves out the options that may differ between a snapshot and the tracker that restores it. */
  public static String of(WindowSpec<?> window) {
    Duration span = window.extent().span();
    Duration resolution = window.resolution();
    String extent;
    if (span != null) {
      extent = (window.isClocked() ? "time(" : "eventTime(") + of(span) + ")";
    } else {
      extent = window.size() > 0 ? "count(" + window.size() + ")" : "all()";
    }
    return extent
        + (resolution == null ? "" : ".resolution(" + of(resolution) + ")")
        + (window.skipsNaN() ? ".skipNaN()" : "");
  }

  static String of(Duration duration) {
    BigDecimal fraction = BigDecimal.valueOf(duration.toNanosPart(), 9);
    return BigDecimal.valueOf(duration.toSeconds())
            .add(fraction)
            .stripTrailingZeros()
            .toPlainString()
        + "s";
  }

  static String of(List<Double> numbers) {
    return numbers.stream().map(StoredNames::of).collect(Collectors.joining(","));
  }

  /** The fewest digits that give the number back. {@code Double.toString} differs between JDKs. */
  private static String of(double number) {
    BigDecimal exact = new BigDecimal(number);
    for (int digits = 1; ; digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
      if (Double.parseDouble(rounded.toString()) == number) {
        return rounded.stripTrailingZeros().toPlainString();
      }
    }
  }
}
