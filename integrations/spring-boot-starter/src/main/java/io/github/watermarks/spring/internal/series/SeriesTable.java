package io.github.watermarks.spring.internal.series;

import java.time.Duration;
import java.util.SortedMap;
import java.util.TreeMap;

/** The figures of some series, of one instance or merged from several. */
public final class SeriesTable {

  private final SortedMap<SeriesId, SortedMap<Duration, WindowFigures>> rows = new TreeMap<>();

  public void add(SeriesId id, Duration window, WindowFigures figures) {
    rows.computeIfAbsent(id, same -> new TreeMap<>()).merge(window, figures, WindowFigures::merge);
  }

  public void addAll(SeriesTable other) {
    other.rows.forEach(
        (id, windows) -> windows.forEach((window, figures) -> add(id, window, figures)));
  }

  public SortedMap<SeriesId, SortedMap<Duration, WindowFigures>> rows() {
    return rows;
  }
}
