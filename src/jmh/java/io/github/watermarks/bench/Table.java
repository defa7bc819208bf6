package io.github.watermarks.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Markdown table under a heading. */
final class Table {

  private final StringBuilder text = new StringBuilder();

  Table(String heading, List<String> columns) {
    text.append("### ").append(heading).append("\n\n");
    line(columns);
    line(IntStream.range(0, columns.size()).mapToObj(i -> i == 0 ? "---" : "---:").toList());
  }

  Table row(String name, double... figures) {
    line(Stream.concat(Stream.of(name), Arrays.stream(figures).mapToObj(Table::format)).toList());
    return this;
  }

  @Override
  public String toString() {
    return text + "\n";
  }

  private void line(List<String> cells) {
    text.append("| ").append(String.join(" | ", cells)).append(" |\n");
  }

  private static String format(double figure) {
    return Double.isNaN(figure)
        ? "–"
        : String.format(Locale.ROOT, figure < 100 ? "%,.1f" : "%,.0f", figure);
  }
}
