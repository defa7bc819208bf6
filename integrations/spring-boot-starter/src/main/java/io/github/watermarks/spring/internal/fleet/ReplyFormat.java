package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.history.Trail;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import io.github.watermarks.spring.internal.latency.WindowFigures;
import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import io.github.watermarks.spring.internal.slowest.SlowRequest;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a {@link PeerReply}, as docs/starter-format.md specifies. A reader trusts nothing,
 * and throws an {@link IllegalArgumentException} for anything unsound.
 */
public final class ReplyFormat {
  public static final String PATH = "peer";
  public static final String VERSION = "2";

  private ReplyFormat() {}

  public static byte[] write(PeerReply reply) {
    return Frame.PEER_REPLY.write(
        out -> {
          writeTable(out, reply);
          writeSection(out, "name", section -> Frame.writeText(section, reply.name()));
          writeSection(
              out,
              "objectives",
              section -> Frame.writeEach(section, reply.objectives(), ObjectiveStatus::write));
          writeSection(
              out, "names", section -> Frame.writeEach(section, reply.names(), SeriesId::write));
          writeSection(
              out,
              "details",
              section ->
                  Frame.writeEach(section, reply.details().entrySet(), ReplyFormat::writeDetails));
        });
  }

  public static PeerReply read(byte[] bytes) {
    return Frame.PEER_REPLY.read(
        bytes,
        in -> {
          PeerReply table = readTable(in);
          Map<String, byte[]> sections = new HashMap<>();
          while (in.hasRemaining()) {
            sections.put(Frame.readText(in), Frame.readBlock(in));
          }
          return new PeerReply(
              table.instance(),
              readSection(sections.get("name"), Frame::readText, ""),
              table.windows(),
              table.series(),
              readSection(
                  sections.get("objectives"),
                  section -> Frame.readEach(section, ObjectiveStatus::read),
                  List.of()),
              readSection(
                  sections.get("names"),
                  section -> Frame.readEach(section, SeriesId::read),
                  List.of()),
              readSection(sections.get("details"), ReplyFormat::readDetails, Map.of()));
        });
  }

  /** A reader skips a section that it does not know, so a later release can add one. */
  private static void writeSection(DataOutputStream out, String name, Frame.Writer contents)
      throws IOException {
    Frame.writeText(out, name);
    Frame.writeBlock(out, Frame.toBytes(contents));
  }

  private static <T> T readSection(
      byte @Nullable [] section, Function<ByteBuffer, T> contents, T absent) {
    return section == null ? absent : Frame.fromBytes(section, contents);
  }

  private static void writeDetails(
      Map.Entry<SeriesId, PeerReply.Details> details, DataOutputStream out) throws IOException {
    details.getKey().write(out);
    details.getValue().history().write(out);
    Frame.writeEach(out, details.getValue().slowest(), SlowRequest::write);
  }

  private static Map<SeriesId, PeerReply.Details> readDetails(ByteBuffer in) {
    Map<SeriesId, PeerReply.Details> details = new HashMap<>();
    for (int left = Frame.readCount(in); left > 0; left--) {
      details.put(
          SeriesId.read(in),
          new PeerReply.Details(Trail.read(in), Frame.readEach(in, SlowRequest::read)));
    }
    return details;
  }

  private static void writeTable(DataOutputStream out, PeerReply reply) throws IOException {
    out.writeLong(reply.instance().getMostSignificantBits());
    out.writeLong(reply.instance().getLeastSignificantBits());
    out.writeByte(reply.windows().size());
    for (Duration window : reply.windows()) {
      out.writeLong(window.toMillis());
    }
    out.writeInt(reply.series().rows().size());
    for (var row : reply.series().rows().entrySet()) {
      row.getKey().write(out);
      for (Duration window : reply.windows()) {
        WindowFigures figures = row.getValue().get(window);
        out.writeBoolean(figures != null);
        if (figures != null) {
          Frame.writeBlock(out, figures.millis().toBytes());
          out.writeDouble(figures.perSecond());
          out.writeLong(figures.errors());
          out.writeLong(figures.cancelled());
        }
      }
    }
  }

  private static PeerReply readTable(ByteBuffer in) {
    UUID instance = new UUID(in.getLong(), in.getLong());
    List<Duration> windows = new ArrayList<>();
    for (int left = in.get(); left > 0; left--) {
      windows.add(Duration.ofMillis(in.getLong()));
    }
    Frame.requireSound(Set.copyOf(windows).size() == windows.size());
    SeriesTable series = new SeriesTable();
    for (int left = Frame.readCount(in); left > 0; left--) {
      SeriesId id = SeriesId.read(in);
      Frame.requireSound(!series.rows().containsKey(id));
      for (Duration window : windows) {
        if (in.get() != 0) {
          series.add(id, window, readFigures(in));
        }
      }
    }
    return new PeerReply(instance, "", windows, series);
  }

  private static WindowFigures readFigures(ByteBuffer in) {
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
