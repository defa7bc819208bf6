package io.github.watermarks.internal.saving;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Spells windows and arguments for snapshots. Unlike a {@code toString}, this never changes. */
public final class StoredNames {

  private static final Pattern EXACT_QUANTILES = Pattern.compile("^quantiles?\\([\\d.,]*\\)");
  private static final Pattern QUANTILES_BEFORE_ERROR =
      Pattern.compile("(?<=^approximateQuantiles\\()[\\d.,]*(?=;)");
  private static final Pattern SECONDS = Pattern.compile("(?<=\\()\\d{1,18}(\\.\\d{1,9})?s(?=\\))");

  private StoredNames() {}

  /** A statistic's name, less the quantiles that it reports: those do not shape what it keeps. */
  public static String withoutQuantiles(String name) {
    String exact = EXACT_QUANTILES.matcher(name).replaceFirst("quantiles");
    return QUANTILES_BEFORE_ERROR.matcher(exact).replaceFirst("");
  }

  /** Spells the durations in a name as all other messages do. */
  public static String forPeople(String name) {
    return SECONDS
        .matcher(name)
        .replaceAll(match -> Duration.parse("PT" + match.group()).toString());
  }

  public static String of(Duration duration) {
    BigDecimal fraction = BigDecimal.valueOf(duration.toNanosPart(), 9);
    return BigDecimal.valueOf(duration.toSeconds())
            .add(fraction)
            .stripTrailingZeros()
            .toPlainString()
        + "s";
  }

  public static String of(List<Double> numbers) {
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
