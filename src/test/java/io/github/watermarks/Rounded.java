package io.github.watermarks;

import java.util.Locale;
import java.util.regex.Pattern;

/** A result as text, without the last digits, which depend on the order of a sum. */
public final class Rounded {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");

  private Rounded() {}

  public static String text(Object result) {
    return NUMBER
        .matcher(result.toString())
        .replaceAll(number -> rounded(Double.parseDouble(number.group())));
  }

  /** Terms that cancel leave either 0 or next to nothing. */
  private static String rounded(double number) {
    return String.format(Locale.ROOT, "%.9e", Math.abs(number) < 1e-14 ? 0 : number);
  }
}
