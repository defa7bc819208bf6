package io.github.watermarks.spring;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The figures of some series, of one instance or merged from several. */
final class SeriesTable {

  private final SortedMap<SeriesId, SortedMap<Duration, Latencies.Figures>> rows = new TreeMap<>();

  void add(SeriesId id, Duration window, Latencies.Figures figures) {
    rows.computeIfAbsent(id, same -> new TreeMap<>())
        .merge(window, figures, Latencies.Figures::merge);
  }

  void addAll(SeriesTable other) {
    other.rows.forEach(
        (id, windows) -> windows.forEach((window, figures) -> add(id, window, figures)));
  }

  SortedMap<SeriesId, SortedMap<Duration, Latencies.Figures>> rows() {
    return rows;
  }

  List<Latencies.Series> toList() {
    return rows.entrySet().stream()
        .map(
            row ->
                new Latencies.Series(
                    row.getKey().name(),
                    row.getKey().tags(),
                    Collections.unmodifiableMap(row.getValue())))
        .toList();
  }
}
