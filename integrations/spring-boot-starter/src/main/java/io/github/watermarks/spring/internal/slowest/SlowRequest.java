package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * One of the slowest requests of a series.
 *
 * @param at when it ended, in the wall clock's milliseconds
 * @param url empty if it has none, like the trace id
 */
public record SlowRequest(long at, double millis, String outcome, String url, String traceId) {

  SlowRequest withUrl(String shown) {
    return new SlowRequest(at, millis, outcome, shown, traceId);
  }

  public static SlowRequest read(ByteBuffer in) {
    SlowRequest request =
        new SlowRequest(
            in.getLong(),
            in.getDouble(),
            Frame.readText(in),
            Frame.readText(in),
            Frame.readText(in));
    Frame.requireFigures((double) request.at, request.millis);
    return request;
  }

  public void write(DataOutputStream out) throws IOException {
    out.writeLong(at);
    out.writeDouble(millis);
    Frame.writeText(out, outcome);
    Frame.writeText(out, url);
    Frame.writeText(out, traceId);
  }
}
