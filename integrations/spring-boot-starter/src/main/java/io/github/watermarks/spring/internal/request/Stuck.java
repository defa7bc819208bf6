package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Comparator;

/** The requests of one series that have been open for long. */
public record Stuck(SeriesId series, long count, long oldestMillis) {

  public static final Comparator<Stuck> MOST_FIRST =
      Comparator.comparingLong(Stuck::count).reversed().thenComparing(Stuck::series);

  public Stuck merge(Stuck other) {
    return new Stuck(series, count + other.count, Math.max(oldestMillis, other.oldestMillis));
  }

  public void write(DataOutputStream out) throws IOException {
    series.write(out);
    out.writeLong(count);
    out.writeLong(oldestMillis);
  }

  public static Stuck read(ByteBuffer in) {
    Stuck stuck = new Stuck(SeriesId.read(in), in.getLong(), in.getLong());
    Frame.requireFigures((double) stuck.count, (double) stuck.oldestMillis);
    return stuck;
  }
}
