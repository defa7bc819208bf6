package io.github.watermarks.spring.internal.alert;

import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How things stand, for a person.
 *
 * @param count the requests in the objective's window
 * @param route the series to look at, if there is one
 */
public record Reason(String summary, long count, long bad, @Nullable SeriesId route) {

  public static Reason of(String summary) {
    return new Reason(summary, 0, 0, null);
  }

  public void write(DataOutputStream out) throws IOException {
    Frame.writeText(out, summary);
    out.writeLong(count);
    out.writeLong(bad);
    Frame.writeEach(out, Stream.ofNullable(route).toList(), SeriesId::write);
  }

  public static Reason read(ByteBuffer in) {
    Reason reason =
        new Reason(
            Frame.readText(in),
            in.getLong(),
            in.getLong(),
            Frame.readEach(in, SeriesId::read).stream().findFirst().orElse(null));
    Frame.requireFigures((double) reason.count, (double) reason.bad);
    return reason;
  }
}
