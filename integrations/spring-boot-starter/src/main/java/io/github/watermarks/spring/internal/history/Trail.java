package io.github.watermarks.spring.internal.history;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The notes of one series, the oldest first. They are kept as they are stored and sent, in rows of
 * bytes, which takes half the memory of objects. It is not thread-safe.
 */
public final class Trail {
  /**
   * One note.
   *
   * @param at the wall clock's milliseconds
   * @param window the milliseconds of the window that it is of, or 0 if that is not known
   * @param quantiles those that are known, in milliseconds
   */
  public record Point(
      long at,
      long window,
      long count,
      long errors,
      long cancelled,
      float max,
      Map<Double, Float> quantiles) {

    /**
     * With that of another process at the same time. Quantiles cannot be merged, so the higher
     * stands for both.
     */
    Point merge(Point other) {
      Map<Double, Float> higher = new HashMap<>(quantiles);
      other.quantiles.forEach((q, millis) -> higher.merge(q, millis, Math::max));
      return window != other.window
          ? this
          : new Point(
              at,
              window,
              count + other.count,
              errors + other.errors,
              cancelled + other.cancelled,
              Math.max(max, other.max),
              higher);
    }
  }

  private static final int BEFORE_QUANTILES = 4 * Long.BYTES + Float.BYTES;

  private final long step;
  private final List<Double> quantiles;
  private final int width;

  /** The window of the notes from each time on. It seldom changes, so it is in no row. */
  private NavigableMap<Long, Long> windows = new TreeMap<>();

  /** The rows are before its position. */
  private ByteBuffer rows = ByteBuffer.allocate(0);

  Trail(long step, List<Double> quantiles) {
    this.step = step;
    this.quantiles = quantiles;
    this.width = BEFORE_QUANTILES + quantiles.size() * Float.BYTES;
  }

  /** Trusts nothing, and throws an {@link IllegalArgumentException} for anything unsound. */
  public static Trail read(ByteBuffer in) {
    long step = in.getLong();
    List<Double> quantiles = new ArrayList<>();
    for (int left = Frame.readCount(in); left > 0; left--) {
      quantiles.add(in.getDouble());
    }
    Trail trail = new Trail(step, quantiles);
    byte[] bytes = Frame.readBlock(in);
    Frame.requireSound(
        step > 0
            && bytes.length % trail.width == 0
            && quantiles.stream().allMatch(q -> q >= 0 && q <= 1));
    trail.rows = ByteBuffer.wrap(bytes).position(bytes.length);
    for (Point point : trail.points()) {
      Frame.requireFigures(
          (double) point.at(),
          (double) point.count(),
          (double) point.errors(),
          (double) point.cancelled(),
          point.max());
      point.quantiles().values().forEach(millis -> Frame.requireFigures(millis));
    }
    return trail;
  }

  public void write(DataOutputStream out) throws IOException {
    out.writeLong(step);
    out.writeInt(quantiles.size());
    for (double q : quantiles) {
      out.writeDouble(q);
    }
    out.writeInt(rows.position());
    out.write(rows.array(), 0, rows.position());
  }

  public void writeWindows(DataOutputStream out) throws IOException {
    Frame.writeEach(
        out,
        windows.entrySet(),
        (each, same) -> {
          out.writeLong(each.getKey());
          out.writeLong(each.getValue());
        });
  }

  public Trail readWindows(ByteBuffer in) {
    for (int left = Frame.readCount(in); left > 0; left--) {
      windows.put(in.getLong(), in.getLong());
    }
    windows.values().forEach(millis -> Frame.requireFigures((double) millis));
    return this;
  }

  /** A new trail with the notes of both. */
  public Trail merge(Stream<Point> others) {
    SortedMap<Long, Point> all = new TreeMap<>();
    Stream.concat(points().stream(), others)
        .forEach(point -> all.merge(point.at(), point, Point::merge));
    Trail merged = new Trail(step, quantiles);
    all.values().forEach(merged::add);
    return merged;
  }

  /** The milliseconds from one note to the next, unless there is a gap. */
  public long step() {
    return step;
  }

  public List<Point> points() {
    List<Point> points = new ArrayList<>();
    for (ByteBuffer in = rows.duplicate().flip(); in.hasRemaining(); ) {
      long at = in.getLong();
      Point point =
          new Point(
              at,
              windowAt(at),
              in.getLong(),
              in.getLong(),
              in.getLong(),
              in.getFloat(),
              new LinkedHashMap<>());
      for (double q : quantiles) {
        float millis = in.getFloat();
        if (!Float.isNaN(millis)) {
          point.quantiles().put(q, millis);
        }
      }
      points.add(point);
    }
    return points;
  }

  boolean isEmpty() {
    return rows.position() == 0;
  }

  /** For a trail that is not empty. */
  long newest() {
    return rows.getLong(rows.position() - width);
  }

  /** Leaves out a point that is no newer than the others. */
  void add(Point point) {
    if (!isEmpty() && point.at() <= newest()) {
      return;
    }
    if (!rows.hasRemaining()) {
      int count = rows.position() / width;
      rows = ByteBuffer.allocate((count + count / 8 + 4) * width).put(rows.flip());
    }
    if (windowAt(point.at()) != point.window()) {
      windows.put(point.at(), point.window());
    }
    rows.putLong(point.at())
        .putLong(point.count())
        .putLong(point.errors())
        .putLong(point.cancelled())
        .putFloat(point.max());
    quantiles.forEach(q -> rows.putFloat(point.quantiles().getOrDefault(q, Float.NaN)));
  }

  void dropUpTo(long time) {
    int start = 0;
    while (start < rows.position() && rows.getLong(start) <= time) {
      start += width;
    }
    if (start > 0) {
      rows.flip().position(start).compact();
    }
  }

  void shiftBy(long millis) {
    for (int row = 0; row < rows.position(); row += width) {
      rows.putLong(row, Math.max(0, rows.getLong(row) + millis));
    }
    NavigableMap<Long, Long> shifted = new TreeMap<>();
    windows.forEach((from, window) -> shifted.put(from + millis, window));
    windows = shifted;
  }

  Trail copy() {
    Trail copy = new Trail(step, quantiles);
    copy.rows = ByteBuffer.allocate(rows.position()).put(rows.duplicate().flip());
    copy.windows.putAll(windows);
    return copy;
  }

  private long windowAt(long time) {
    Map.Entry<Long, Long> from = windows.floorEntry(time);
    return from == null ? 0 : from.getValue();
  }
}
