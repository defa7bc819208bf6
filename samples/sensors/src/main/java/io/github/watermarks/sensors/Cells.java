package io.github.watermarks.sensors;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Reads times and numbers as spreadsheets write them, and refuses those that could mean two things.
 */
final class Cells {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("uuuu['-']['/']M['-']['/']d[['T'][' ']H:mm[:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
          .appendPattern("][' '][XXX][XX][X]]")
          .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT)
          .withZone(ZoneOffset.UTC);

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern MAY_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private Cells() {}

  /** With no offset it is in UTC. */
  static Instant time(String cell) {
    if (cell.matches("\\d{10}|\\d{13}")) {
      return Instant.ofEpochMilli(Long.parseLong(cell) * (cell.length() == 10 ? 1000 : 1));
    }
    try {
      return TIME.parse(cell, Instant::from);
    } catch (DateTimeParseException unknown) {
      throw refusal(
          cell,
          "is no time with the year first. Write it as 2026-12-25 09:14:10, or in epoch seconds");
    }
  }

  /** A file that is not split at commas may have them as its decimal marks. */
  static double number(String cell, boolean isSplitAtCommas) {
    if (!NUMBER.matcher(cell).matches()) {
      throw refusal(cell, "is no number. Write it as 1234.5, with no unit");
    }
    if (MAY_BE_THOUSANDS.matcher(cell).matches() && (cell.contains(",") || !isSplitAtCommas)) {
      throw refusal(
          cell,
          "may have a decimal mark or a mark for thousands. Save the file with commas between cells, and numbers as 1234.5");
    }
    return Double.parseDouble(cell.replace(',', '.'));
  }

  private static IllegalArgumentException refusal(String cell, String words) {
    return new IllegalArgumentException(
        '"' + Report.plain(cell.substring(0, Math.min(cell.length(), 40))) + "\" " + words);
  }
}
