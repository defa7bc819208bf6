package io.github.watermarks.sensors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.input.BOMInputStream;

/** Reads a CSV file of key, time and value. A header may name them in any order. */
final class ReadingsFile {
  private static final long MOST_MEGABYTES = 100;
  private static final int MOST_TITLE_LINES = 20;
  private static final List<String> NAMES = List.of("key", "time", "value");

  /** The comma comes last, since the cells between the others may hold some. */
  private static final List<String> DELIMITERS = List.of("\t", ";", "|", ",");

  private final String delimiter;
  private final List<Reading> readings = new ArrayList<>();
  private final Map<String, String> keys = new HashMap<>();
  private List<Integer> columns = List.of(0, 1, 2);

  /** Of the table's first row, and 0 until that has come. */
  private int width;

  private ReadingsFile(String delimiter) {
    this.delimiter = delimiter;
  }

  /** A fault is an {@link IllegalArgumentException} that names the cause and the line. */
  static List<Reading> read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IllegalArgumentException("there is no such file");
    }
    if (Files.size(file) > MOST_MEGABYTES * 1_000_000) {
      throw new IllegalArgumentException(
          "it has more than " + MOST_MEGABYTES + " MB. Split it by key");
    }
    ReadingsFile table = new ReadingsFile(delimiterOf(file));
    try (CSVParser rows =
        CSVFormat.EXCEL
            .builder()
            .setDelimiter(table.delimiter)
            .setIgnoreSurroundingSpaces(true)
            .setLenientEof(false)
            .get()
            .parse(open(file))) {
      for (CSVRecord row : rows) {
        try {
          table.add(row.stream().map(cell -> cell.replace('\u00a0', ' ').strip()).toList());
        } catch (IllegalArgumentException fault) {
          throw new IllegalArgumentException(
              "line " + rows.getCurrentLineNumber() + ": " + fault.getMessage(), fault);
        }
      }
    } catch (UncheckedIOException broken) {
      throw new IllegalArgumentException(broken.getMessage(), broken);
    }
    return table.readings;
  }

  private static BufferedReader open(Path file) throws IOException {
    return new BufferedReader(
        new InputStreamReader(BOMInputStream.builder().setPath(file).get(), UTF_8));
  }

  private static String delimiterOf(Path file) throws IOException {
    try (BufferedReader text = open(file)) {
      return text.lines()
          .limit(MOST_TITLE_LINES)
          .flatMap(
              line ->
                  DELIMITERS.stream()
                      .filter(
                          each ->
                              filled(List.of(line.split(Pattern.quote(each), -1))) >= NAMES.size()))
          .findFirst()
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      "lines 1 to "
                          + MOST_TITLE_LINES
                          + " have no row of three cells: key, time and value"));
    }
  }

  private void add(List<String> cells) {
    if (cells.stream().anyMatch(cell -> cell.indexOf('\ufffd') >= 0 || cell.indexOf(0) >= 0)) {
      throw new IllegalArgumentException("it is not UTF-8. Save the file as CSV UTF-8");
    }
    boolean isTitle = width == 0 && filled(cells) < NAMES.size() && !hasTime(cells);
    if (isTitle || filled(cells) == 0 || (width == 0 && takeHeader(cells))) {
      return;
    }
    if (filled(cells.subList(Math.min(width, cells.size()), cells.size())) > 0) {
      throw new IllegalArgumentException(
          "it has more cells than the "
              + width
              + " of the first row. Write a number as 1234.5, and put a key with a delimiter in quotes");
    }
    if (cells.size() <= Collections.max(columns)) {
      throw new IllegalArgumentException("it needs a key, a time and a value");
    }
    if (cells.get(columns.get(0)).isEmpty()) {
      throw new IllegalArgumentException("its key is empty");
    }
    Instant time = Cells.time(cells.get(columns.get(1)));
    String value = cells.get(columns.get(2));
    // A sensor that gave no value gave no reading.
    if (!value.isEmpty() && !value.equalsIgnoreCase("NaN")) {
      String key = keys.computeIfAbsent(cells.get(columns.get(0)), same -> same);
      readings.add(new Reading(key, time, Cells.number(value, delimiter.equals(","))));
    }
  }

  /** Returns false if the first row is a reading already. */
  private boolean takeHeader(List<String> cells) {
    List<String> names = cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    if (names.containsAll(NAMES)) {
      columns = NAMES.stream().map(names::indexOf).toList();
      width = cells.size();
      return true;
    }
    if (filled(cells) > NAMES.size()) {
      throw new IllegalArgumentException(
          "it has more than three cells. Give the file a header that names key, time and value");
    }
    width = NAMES.size();
    return !hasTime(cells);
  }

  private static boolean hasTime(List<String> cells) {
    return cells.size() >= NAMES.size() && cells.get(1).matches("\\d.*");
  }

  private static long filled(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isBlank()).count();
  }
}
