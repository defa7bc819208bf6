package io.github.watermarks.spring.internal.alert;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One time that an objective or {@code peer-down} fired. Times are the wall clock's milliseconds.
 *
 * @param until null while it still fires
 * @param reason why it fired
 */
public record Alert(
    String id, String instanceName, long from, @Nullable Long until, Reason reason) {

  /** The id of the one that is no objective. */
  public static final String PEER_DOWN = "peer-down";

  public boolean isFiring() {
    return until == null;
  }

  Alert endedAt(long millis) {
    return new Alert(id, instanceName, from, Math.max(from, millis), reason);
  }

  public void write(DataOutputStream out) throws IOException {
    Frame.writeText(out, id);
    Frame.writeText(out, instanceName);
    out.writeLong(from);
    out.writeLong(until == null ? -1 : until);
    reason.write(out);
  }

  public static Alert read(ByteBuffer in) {
    String id = Frame.readText(in);
    String instanceName = Frame.readText(in);
    long from = in.getLong();
    long until = in.getLong();
    Frame.requireFigures((double) from, (double) until + 1);
    return new Alert(id, instanceName, from, until < 0 ? null : until, Reason.read(in));
  }
}
