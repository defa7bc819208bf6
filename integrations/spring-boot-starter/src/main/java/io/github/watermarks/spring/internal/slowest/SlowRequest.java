package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.Codec;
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
  /** State files hold these bytes, so they must not change. */
  static final Codec<SlowRequest> CODEC =
      Codec.of(
          SlowRequest.class,
          request -> Frame.toBytes(request::write),
          bytes -> Frame.fromBytes(bytes, SlowRequest::read));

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
