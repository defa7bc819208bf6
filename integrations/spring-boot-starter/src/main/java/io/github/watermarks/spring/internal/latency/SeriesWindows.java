package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.spring.internal.series.Outcome;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.series.SeriesTable;
import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Slices;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.support.Frame;
import io.github.watermarks.spring.internal.support.Spans;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** The latencies of every series. */
public final class SeriesWindows implements SavedState {

  public static final String FILE = "series";

  private final Grid grid;
  private final LatencyProperties properties;
  private final SeriesNames names;

  /** One for each name, so that none crowds out another. */
  private final Map<String, SeriesLimit> limits = new ConcurrentHashMap<>();

  /** From when on requests have been counted, by this run or an earlier one. */
  private final AtomicLong start;

  SeriesWindows(LatencyProperties properties, Grid grid, SeriesNames names) {
    this.grid = grid;
    this.properties = properties;
    this.names = names;
    this.start = new AtomicLong(grid.now());
  }

  /** The shortest first. */
  public List<Duration> spans() {
    return grid.spans();
  }

  /** Returns the series that took it. {@code now} is the monotonic clock's reading. */
  public SeriesId record(SeriesId id, long nanos, Outcome outcome, long now) {
    SeriesLimit limit = limitOf(id.name());
    SeriesSlices series = limit.admit(id);
    while (!series.record(nanos / 1e6, outcome, grid.at(now))) {
      series = limit.admit(id);
    }
    return series.id;
  }

  /** The series that may have latencies. */
  public Stream<SeriesId> known(SeriesFilter filter) {
    return limits.entrySet().stream()
        .filter(limit -> filter.matchesName(limit.getKey()))
        .flatMap(limit -> limit.getValue().all().stream())
        .map(series -> series.id)
        .filter(filter::matches);
  }

  public SeriesTable read(SeriesFilter filter) {
    return read(known(filter).toList());
  }

  public SeriesTable read(Collection<SeriesId> ids) {
    SeriesTable table = new SeriesTable();
    long now = grid.now();
    for (SeriesId id : ids) {
      find(id)
          .ifPresent(
              series ->
                  series
                      .readAll(now)
                      .forEach(
                          (span, figures) -> table.add(id, span, withRate(figures, span, now))));
    }
    return table;
  }

  /** One window of one series. */
  public Optional<WindowFigures> read(SeriesId id, Duration span) {
    long now = grid.now();
    return find(id)
        .flatMap(series -> series.read(spans().indexOf(span), now))
        .map(figures -> withRate(figures, span, now));
  }

  /** One window of all the series that match, together. */
  public Optional<WindowFigures> merged(SeriesFilter filter, Duration span) {
    return known(filter).flatMap(id -> read(id, span).stream()).reduce(WindowFigures::merge);
  }

  /** Adds what an earlier release has counted from some moment on. */
  public void carry(SeriesId id, Carried carried, long since) {
    start.accumulateAndGet(since, Math::min);
    add(id, new SeriesSlices.Contents(List.of(), List.of(carried)));
  }

  @Override
  public List<SavedItem> savedItems() {
    return List.of(new SavedItem(FILE, this::toBytes, this::addAll));
  }

  void onTick() {
    long now = grid.now();
    limits.values().forEach(limit -> limit.onTick(now));
  }

  private WindowFigures withRate(WindowFigures figures, Duration span, long now) {
    return figures.over(grid.seconds(spans().indexOf(span), start.get(), now));
  }

  /** A longer window of the next run knows no more than the longest of this one. */
  private byte[] toBytes() {
    return Frame.SERIES_FILE.write(
        out -> {
          long present = grid.writePresent(out);
          out.writeLong(
              Math.min(present - start.get(), Spans.lifetime(Collections.max(spans())).toNanos()));
          Frame.writeEach(
              out,
              limits.values().stream().flatMap(limit -> limit.all().stream()).toList(),
              (series, same) -> {
                SeriesSlices.Contents contents = series.contents(present);
                series.id.write(out);
                Slices.write(out, contents.slices(), present, WindowFigures::write);
                Frame.writeEach(
                    out, contents.carried(), (carried, also) -> carried.write(out, present));
              });
        });
  }

  private void addAll(byte[] file) {
    record Saved(long start, List<Map.Entry<SeriesId, SeriesSlices.Contents>> series) {}
    Saved saved =
        Frame.SERIES_FILE.read(
            file,
            in -> {
              long present = grid.readPresent(in);
              return new Saved(
                  present - in.getLong(),
                  Frame.readEach(
                      in,
                      same ->
                          Map.entry(
                              SeriesId.read(in),
                              new SeriesSlices.Contents(
                                  Slices.read(in, present, WindowFigures::read),
                                  Frame.readEach(in, also -> Carried.read(in, present))))));
            });
    start.accumulateAndGet(saved.start(), Math::min);
    saved.series().forEach(series -> add(series.getKey(), series.getValue()));
  }

  private void add(SeriesId stored, SeriesSlices.Contents contents) {
    names
        .of(stored)
        .ifPresent(
            id -> {
              boolean isAdded = false;
              while (!isAdded) {
                isAdded = limitOf(id.name()).keep(id).add(contents);
              }
            });
  }

  private Optional<SeriesSlices> find(SeriesId id) {
    return Optional.ofNullable(limits.get(id.name())).map(limit -> limit.get(id));
  }

  private SeriesLimit limitOf(String name) {
    SeriesLimit known = limits.get(name);
    return known != null
        ? known
        : limits.computeIfAbsent(
            name,
            same ->
                new SeriesLimit(
                    name,
                    properties.maxSeries(),
                    id -> new SeriesSlices(id, grid, properties.relativeError())));
  }
}
