package io.github.watermarks.spring.internal.series;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** What one window of a series holds. The latencies are in milliseconds. */
public record WindowFigures(Distribution millis, double perSecond, long errors, long cancelled) {
  public WindowFigures merge(WindowFigures other) {
    return new WindowFigures(
        millis.merge(other.millis),
        perSecond + other.perSecond,
        errors + other.errors,
        cancelled + other.cancelled);
  }

  public WindowFigures over(double seconds) {
    return new WindowFigures(millis, (double) millis.count() / seconds, errors, cancelled);
  }

  public void write(DataOutputStream out) throws IOException {
    Frame.writeBlock(out, millis.toBytes());
    out.writeDouble(perSecond);
    out.writeLong(errors);
    out.writeLong(cancelled);
  }

  public static WindowFigures read(ByteBuffer in) {
    Distribution millis = Distribution.fromBytes(Frame.readBlock(in));
    double perSecond = in.getDouble();
    long errors = in.getLong();
    long cancelled = in.getLong();
    Frame.requireFigures(
        (double) millis.count(),
        millis.min(),
        millis.max(),
        perSecond,
        (double) errors,
        (double) cancelled);
    Frame.requireSound(Double.isFinite(millis.sum()) && errors + cancelled <= millis.count());
    return new WindowFigures(millis, perSecond, errors, cancelled);
  }
}
