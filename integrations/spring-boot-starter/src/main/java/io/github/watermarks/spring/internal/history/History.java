package io.github.watermarks.spring.internal.history;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.support.Frame;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Notes the shortest window's figures of each series at each step, and keeps them after the series
 * has gone. Steps are on the wall clock, so that the instances' notes line up.
 */
public final class History implements SavedState {
  /** No host is suspended for longer. */
  private static final long LONGEST_SLEEP_MILLIS = Duration.ofDays(366).toMillis();

  private final SeriesWindows series;
  private final SeriesNames names;
  private final Time time;
  private final List<Double> quantiles;
  private final long step;
  private final long keep;

  /** How many series that have gone keep their history. */
  private final int mostGone;

  // All are guarded by this.
  private final Map<SeriesId, Trail> trails = new HashMap<>();
  private long lastStep;
  private long skew;

  History(
      HistoryProperties properties,
      LatencyProperties latency,
      SeriesWindows series,
      SeriesNames names,
      Time time) {
    this.names = names;
    this.series = series;
    this.time = time;
    this.quantiles = latency.quantiles();
    this.step = properties.stepMillis();
    this.keep = properties.keepMillis();
    this.mostGone = latency.maxSeries();
    long wall = time.wall().toEpochMilli();
    this.lastStep = Math.floorDiv(wall, step);
    this.skew = skewAt(wall);
  }

  public synchronized List<SeriesId> known(SeriesFilter filter) {
    return trails.keySet().stream().filter(filter::matches).toList();
  }

  /** A copy, which is empty for a series with no history. */
  public synchronized Trail of(SeriesId id) {
    Trail trail = trails.get(id);
    return trail == null ? new Trail(step, quantiles) : trail.copy();
  }

  /** How long a note is kept. */
  public Duration keep() {
    return Duration.ofMillis(keep);
  }

  @Override
  public List<SavedItem> savedItems() {
    return List.of(new SavedItem("history", this::toBytes, this::addAll));
  }

  /** The windows are read outside the lock, so that no caller waits for a thousand of them. */
  void onTick() {
    OptionalLong due = keep == 0 ? OptionalLong.empty() : nextStep();
    if (due.isPresent()) {
      Duration shortest = series.spans().get(0);
      series
          .known(SeriesFilter.ALL)
          .forEach(
              id ->
                  series
                      .read(id, shortest)
                      .ifPresent(figures -> add(id, pointOf(figures, due.getAsLong()))));
      tidyUp(due.getAsLong());
    }
  }

  /**
   * When the wall clock is set back, the notes move with it, so that none is out of order. A jump
   * ahead is what a host that was suspended sees too. That leaves a gap, and the notes keep their
   * times.
   */
  private synchronized OptionalLong nextStep() {
    long wall = time.wall().toEpochMilli();
    long jump = (skewAt(wall) - skew) / step;
    skew += jump * step;
    if (jump < 0 || jump * step > LONGEST_SLEEP_MILLIS) {
      trails.values().forEach(trail -> trail.shiftBy(jump * step));
      lastStep += jump;
    }
    if (Math.floorDiv(wall, step) <= lastStep) {
      return OptionalLong.empty();
    }
    lastStep = Math.floorDiv(wall, step);
    return OptionalLong.of(lastStep * step);
  }

  private long skewAt(long wall) {
    return wall - time.nanos() / 1_000_000;
  }

  private Trail.Point pointOf(WindowFigures figures, long at) {
    Distribution millis = figures.millis();
    Map<Double, Float> values = new HashMap<>();
    quantiles.forEach(q -> values.put(q, (float) millis.quantile(q)));
    return new Trail.Point(
        at,
        series.spans().get(0).toMillis(),
        millis.count(),
        figures.errors(),
        figures.cancelled(),
        (float) millis.max(),
        values);
  }

  private synchronized void add(SeriesId id, Trail.Point point) {
    trails.computeIfAbsent(id, same -> new Trail(step, quantiles)).add(point);
  }

  /** Of the series that have gone, those that went first make room. */
  private synchronized void tidyUp(long now) {
    trails.values().forEach(trail -> trail.dropUpTo(now - keep));
    trails.values().removeIf(Trail::isEmpty);
    trails.entrySet().stream()
        .filter(entry -> entry.getValue().newest() < now)
        .sorted(Comparator.comparingLong(entry -> -entry.getValue().newest()))
        .skip(mostGone)
        .map(Map.Entry::getKey)
        .toList()
        .forEach(trails::remove);
  }

  private synchronized byte[] toBytes() {
    return Frame.HISTORY_FILE.write(
        out -> {
          out.writeInt(trails.size());
          for (var entry : trails.entrySet()) {
            entry.getKey().write(out);
            entry.getValue().write(out);
            entry.getValue().writeWindows(out);
          }
        });
  }

  /** The step and the quantiles may have changed since, and the clock may have been set back. */
  private void addAll(byte[] file) {
    long now = time.wall().toEpochMilli();
    Frame.HISTORY_FILE
        .read(
            file,
            in ->
                Frame.readEach(
                    in,
                    same ->
                        Map.entry(
                            SeriesId.read(in),
                            Frame.versionOf(file) == 1
                                ? Trail.read(in)
                                : Trail.read(in).readWindows(in))))
        .forEach(
            saved ->
                names
                    .of(saved.getKey())
                    .ifPresent(
                        id ->
                            addAll(
                                id,
                                saved.getValue().points().stream()
                                    .filter(
                                        point -> point.at() > now - keep && point.at() <= now))));
  }

  private synchronized void addAll(SeriesId id, Stream<Trail.Point> points) {
    Trail merged = trails.getOrDefault(id, new Trail(step, quantiles)).merge(points);
    if (!merged.isEmpty()) {
      trails.put(id, merged);
    }
  }
}
