package io.github.watermarks.spring.internal.history;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The notes of one series, the oldest first. They are kept as they are stored and sent, in rows of
 * bytes, which takes half the memory of objects. It is not thread-safe.
 */
public final class Trail {
  /**
   * One note.
   *
   * @param at the wall clock's milliseconds
   * @param quantiles those that are known, in milliseconds
   */
  public record Point(
      long at, long count, long errors, long cancelled, float max, Map<Double, Float> quantiles) {}

  private static final int BEFORE_QUANTILES = 4 * Long.BYTES + Float.BYTES;

  private final long step;
  private final List<Double> quantiles;
  private final int width;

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

  /** The milliseconds from one note to the next, unless there is a gap. */
  public long step() {
    return step;
  }

  public List<Point> points() {
    List<Point> points = new ArrayList<>();
    for (ByteBuffer in = rows.duplicate().flip(); in.hasRemaining(); ) {
      Point point =
          new Point(
              in.getLong(),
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
  }

  Trail copy() {
    Trail copy = new Trail(step, quantiles);
    copy.rows = ByteBuffer.allocate(rows.position()).put(rows.duplicate().flip());
    return copy;
  }
}
