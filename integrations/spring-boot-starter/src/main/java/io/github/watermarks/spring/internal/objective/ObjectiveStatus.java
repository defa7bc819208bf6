package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.alert.Reason;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * How one objective stands on one instance.
 *
 * @param since when it last changed, or else began, in the wall clock's milliseconds
 * @param silent whether no request has ended for its {@code silent-after}
 * @param matched whether any has ever been one of its own
 * @param reason its summary is empty from a peer of 0.4.0
 */
public record ObjectiveStatus(
    String id, boolean firing, long since, boolean silent, boolean matched, Reason reason) {

  /** All but the summary and the route, which a reply has in a later section. */
  public static ObjectiveStatus read(ByteBuffer in) {
    String id = Frame.readText(in);
    boolean firing = in.get() != 0;
    long since = in.getLong();
    Reason counts = new Reason("", in.getLong(), in.getLong(), null);
    Frame.requireFigures((double) since, (double) counts.count(), (double) counts.bad());
    return new ObjectiveStatus(id, firing, since, in.get() != 0, in.get() != 0, counts);
  }

  public void write(DataOutputStream out) throws IOException {
    Frame.writeText(out, id);
    out.writeBoolean(firing);
    out.writeLong(since);
    out.writeLong(reason.count());
    out.writeLong(reason.bad());
    out.writeBoolean(silent);
    out.writeBoolean(matched);
  }

  public ObjectiveStatus because(Reason other) {
    return new ObjectiveStatus(id, firing, since, silent, matched, other);
  }

  /** What the figures do not say, in words. */
  public Optional<String> note() {
    if (!matched) {
      return Optional.of("has matched no series; check its name and tags");
    }
    return silent ? Optional.of("no request has ended lately") : Optional.empty();
  }
}
