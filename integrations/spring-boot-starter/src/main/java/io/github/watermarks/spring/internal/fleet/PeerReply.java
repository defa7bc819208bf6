package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import io.github.watermarks.spring.internal.latency.WindowFigures;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What an instance tells a peer: who it is, and its own series alone. */
public record PeerReply(UUID instance, List<Duration> windows, SeriesTable series) {

  public static final String PATH = "peer";

  /** Far above any real figure, and low enough that no fleet's sum overflows. */
  private static final long LARGEST_FIGURE = 1L << 44;

  public byte[] toBytes() {
    return Frame.PEER_REPLY.write(
        out -> {
          out.writeLong(instance.getMostSignificantBits());
          out.writeLong(instance.getLeastSignificantBits());
          out.writeByte(windows.size());
          for (Duration window : windows) {
            out.writeLong(window.toMillis());
          }
          out.writeInt(series.rows().size());
          for (var row : series.rows().entrySet()) {
            row.getKey().write(out);
            for (Duration window : windows) {
              write(out, row.getValue().get(window));
            }
          }
        });
  }

  /** Trusts nothing, and throws an {@link IllegalArgumentException} for anything unsound. */
  public static PeerReply fromBytes(byte[] bytes) {
    return Frame.PEER_REPLY.read(
        bytes,
        in -> {
          UUID instance = new UUID(in.getLong(), in.getLong());
          List<Duration> windows = new ArrayList<>();
          for (int left = in.get(); left > 0; left--) {
            windows.add(Duration.ofMillis(in.getLong()));
          }
          require(Set.copyOf(windows).size() == windows.size());
          SeriesTable series = new SeriesTable();
          for (int left = Frame.readCount(in); left > 0; left--) {
            SeriesId id = SeriesId.read(in);
            require(!series.rows().containsKey(id));
            for (Duration window : windows) {
              if (in.get() != 0) {
                series.add(id, window, readFigures(in));
              }
            }
          }
          return new PeerReply(instance, windows, series);
        });
  }

  private static void write(DataOutputStream out, @Nullable WindowFigures figures)
      throws IOException {
    out.writeBoolean(figures != null);
    if (figures != null) {
      Frame.writeBlock(out, figures.millis().toBytes());
      out.writeDouble(figures.perSecond());
      out.writeLong(figures.errors());
    }
  }

  private static WindowFigures readFigures(ByteBuffer in) {
    Distribution millis = Distribution.fromBytes(Frame.readBlock(in));
    double perSecond = in.getDouble();
    long errors = in.getLong();
    require(
        DoubleStream.of((double) millis.count(), millis.min(), millis.max(), perSecond)
                .allMatch(figure -> figure >= 0 && figure <= LARGEST_FIGURE)
            && Double.isFinite(millis.sum())
            && errors >= 0
            && errors <= millis.count());
    return new WindowFigures(millis, perSecond, errors);
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new IllegalArgumentException("it has figures that no instance could have");
    }
  }
}
