package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * How one objective stands on one instance.
 *
 * @param since when it last changed, or else began, in the wall clock's milliseconds
 * @param count the requests in its window
 * @param silent whether none has ended for its {@code silent-after}
 * @param matched whether any has ever been one of its own
 */
public record ObjectiveStatus(
    String id, boolean firing, long since, long count, long bad, boolean silent, boolean matched) {
  public static ObjectiveStatus read(ByteBuffer in) {
    var status =
        new ObjectiveStatus(
            Frame.readText(in),
            in.get() != 0,
            in.getLong(),
            in.getLong(),
            in.getLong(),
            in.get() != 0,
            in.get() != 0);
    Frame.requireFigures((double) status.since, (double) status.count, (double) status.bad);
    return status;
  }

  public void write(DataOutputStream out) throws IOException {
    Frame.writeText(out, id);
    out.writeBoolean(firing);
    out.writeLong(since);
    out.writeLong(count);
    out.writeLong(bad);
    out.writeBoolean(silent);
    out.writeBoolean(matched);
  }

  /** What the figures do not say, in words. */
  public Optional<String> note() {
    if (!matched) {
      return Optional.of("has matched no series; check its name and tags");
    }
    return silent ? Optional.of("no request has ended lately") : Optional.empty();
  }
}
