package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * One of the latest errors of a series.
 *
 * @param status 0 if it has none
 * @param exception the name of its class, or empty
 */
public record FailedRequest(SlowRequest request, int status, String exception) {

  public static FailedRequest read(ByteBuffer in) {
    return new FailedRequest(SlowRequest.read(in), in.getShort(), Frame.readText(in));
  }

  public void write(DataOutputStream out) throws IOException {
    request.write(out);
    out.writeShort(status);
    Frame.writeText(out, exception);
  }
}
