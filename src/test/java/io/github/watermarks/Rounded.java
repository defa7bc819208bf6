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
        .replaceAll(number -> String.format(Locale.ROOT, "%.9e", Double.valueOf(number.group())));
  }
}
