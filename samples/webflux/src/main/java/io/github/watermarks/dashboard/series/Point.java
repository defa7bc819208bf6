package io.github.watermarks.dashboard.series;

import io.github.watermarks.Codec;
import java.nio.ByteBuffer;
import java.util.Comparator;

/** A stored value, with its wall-clock time in epoch milliseconds. */
public record Point(long time, double value, boolean newHigh) {

  static final Comparator<Point> BY_VALUE = Comparator.comparingDouble(Point::value);

  /** State files hold these bytes, so they must not change. */
  static final Codec<Point> CODEC = Codec.of(Point.class, Point::toBytes, Point::fromBytes);

  private byte[] toBytes() {
    return ByteBuffer.allocate(17)
        .putLong(time)
        .putDouble(value)
        .put((byte) (newHigh ? 1 : 0))
        .array();
  }

  private static Point fromBytes(byte[] bytes) {
    ByteBuffer fields = ByteBuffer.wrap(bytes);
    return new Point(fields.getLong(), fields.getDouble(), fields.get() == 1);
  }
}
