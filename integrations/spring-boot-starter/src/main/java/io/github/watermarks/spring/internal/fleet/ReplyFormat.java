package io.github.watermarks.spring.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Reason;
import io.github.watermarks.spring.internal.history.Trail;
import io.github.watermarks.spring.internal.loop.LoopLag;
import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import io.github.watermarks.spring.internal.request.Stuck;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesTable;
import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.slowest.Examples;
import io.github.watermarks.spring.internal.slowest.FailedRequest;
import io.github.watermarks.spring.internal.slowest.SlowRequest;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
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
    Health health = reply.health();
    return Frame.PEER_REPLY.write(
        out -> {
          writeTable(out, reply);
          writeSection(out, "name", section -> Frame.writeText(section, reply.name()));
          writeList(out, "objectives", health.objectives(), ObjectiveStatus::write);
          writeList(
              out,
              "reasons",
              health.objectives(),
              (status, section) -> status.reason().write(section));
          writeList(out, "alerts", health.alerts(), Alert::write);
          writeList(out, "stuck", health.stuck(), Stuck::write);
          writeList(out, "loopLag", Stream.ofNullable(health.loopLag()).toList(), LoopLag::write);
          writeList(out, "names", reply.names(), SeriesId::write);
          writeList(
              out,
              "details",
              reply.details().entrySet(),
              (each, section) -> {
                each.getKey().write(section);
                each.getValue().history().write(section);
                Frame.writeEach(section, each.getValue().examples().slowest(), SlowRequest::write);
              });
          writeList(
              out,
              "moreDetails",
              reply.details().entrySet(),
              (each, section) -> {
                each.getKey().write(section);
                each.getValue().history().writeWindows(section);
                Frame.writeEach(section, each.getValue().examples().failed(), FailedRequest::write);
              });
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
          byte[] name = sections.get("name");
          return new PeerReply(
              table.instance(),
              name == null ? "" : Frame.fromBytes(name, Frame::readText),
              table.windows(),
              table.series(),
              readHealth(sections),
              readList(sections.get("names"), SeriesId::read),
              readDetails(sections));
        });
  }

  /** A reader skips a section that it does not know, so a later release can add one. */
  private static void writeSection(DataOutputStream out, String name, Frame.Writer contents)
      throws IOException {
    Frame.writeText(out, name);
    Frame.writeBlock(out, Frame.toBytes(contents));
  }

  private static <T> void writeList(
      DataOutputStream out, String name, Collection<T> items, Frame.ItemWriter<T> writer)
      throws IOException {
    writeSection(out, name, section -> Frame.writeEach(section, items, writer));
  }

  private static <T> List<T> readList(byte @Nullable [] section, Function<ByteBuffer, T> reader) {
    return section == null ? List.of() : Frame.fromBytes(section, in -> Frame.readEach(in, reader));
  }

  private static Health readHealth(Map<String, byte[]> sections) {
    Iterator<Reason> reasons = readList(sections.get("reasons"), Reason::read).iterator();
    return new Health(
        readList(sections.get("objectives"), ObjectiveStatus::read).stream()
            .map(status -> reasons.hasNext() ? status.because(reasons.next()) : status)
            .toList(),
        readList(sections.get("alerts"), Alert::read),
        readList(sections.get("stuck"), Stuck::read),
        readList(sections.get("loopLag"), LoopLag::read).stream().findFirst().orElse(null));
  }

  private static Map<SeriesId, PeerReply.Details> readDetails(Map<String, byte[]> sections) {
    Map<SeriesId, PeerReply.Details> details = new HashMap<>();
    readList(
            sections.get("details"),
            in ->
                Map.entry(
                    SeriesId.read(in),
                    new PeerReply.Details(
                        Trail.read(in),
                        new Examples(Frame.readEach(in, SlowRequest::read), List.of()))))
        .forEach(each -> details.put(each.getKey(), each.getValue()));
    readList(
            sections.get("moreDetails"),
            in -> {
              SeriesId id = SeriesId.read(in);
              PeerReply.Details known = details.get(id);
              Frame.requireSound(known != null);
              return Map.entry(
                  id,
                  new PeerReply.Details(
                      requireNonNull(known).history().readWindows(in),
                      new Examples(
                          known.examples().slowest(), Frame.readEach(in, FailedRequest::read))));
            })
        .forEach(each -> details.put(each.getKey(), each.getValue()));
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
          figures.write(out);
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
          series.add(id, window, WindowFigures.read(in));
        }
      }
    }
    return new PeerReply(instance, "", windows, series);
  }
}
