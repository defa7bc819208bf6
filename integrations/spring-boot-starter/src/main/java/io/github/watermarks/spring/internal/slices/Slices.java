package io.github.watermarks.spring.internal.slices;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/**
 * Values over time, each kept once for all the windows of a {@link Grid}. As a slice leaves the
 * shorter windows, it is joined with its neighbours into a cell of the longer ones. It is not
 * thread-safe.
 */
public final class Slices<V> {

  /** What came in some stretch of time, of which {@code moment} is a part. */
  public record Slice<V>(long moment, V value) {}

  private final Grid grid;
  private final BinaryOperator<V> join;

  /** The oldest first. */
  private final List<Slice<V>> slices = new ArrayList<>();

  public Slices(Grid grid, BinaryOperator<V> join) {
    this.grid = grid;
    this.join = join;
  }

  public void add(long moment, V value) {
    int place = slices.size();
    while (place > 0 && slices.get(place - 1).moment() > moment) {
      place--;
    }
    if (place > 0 && grid.endOfSlice(slices.get(place - 1).moment()) >= moment) {
      Slice<V> same = slices.get(place - 1);
      slices.set(place - 1, new Slice<>(same.moment(), join.apply(same.value(), value)));
    } else {
      slices.add(place, new Slice<>(moment, value));
      tidyUp(slices.get(slices.size() - 1).moment());
    }
  }

  /** All that one window holds, joined. */
  public Optional<V> read(int window, long now) {
    V joined = null;
    for (int i = slices.size() - 1;
        i >= 0 && grid.holds(window, slices.get(i).moment(), now);
        i--) {
      joined = joined == null ? slices.get(i).value() : join.apply(slices.get(i).value(), joined);
    }
    return Optional.ofNullable(joined);
  }

  /** The same for each window that holds any, with each slice joined only once. */
  public Map<Duration, V> readAll(long now) {
    Map<Duration, V> windows = new TreeMap<>();
    V joined = null;
    for (int i = slices.size() - 1; i >= 0 && grid.isHeld(slices.get(i).moment(), now); i--) {
      joined = joined == null ? slices.get(i).value() : join.apply(slices.get(i).value(), joined);
      for (int window = 0; window < grid.spans().size(); window++) {
        if (grid.holds(window, slices.get(i).moment(), now)) {
          windows.put(grid.spans().get(window), joined);
        }
      }
    }
    return windows;
  }

  public boolean isEmpty(long now) {
    return slices.isEmpty() || !grid.isHeld(slices.get(slices.size() - 1).moment(), now);
  }

  public void clear() {
    slices.clear();
  }

  /** A copy of those that some window holds. */
  public List<Slice<V>> held(long now) {
    return slices.stream().filter(slice -> grid.isHeld(slice.moment(), now)).toList();
  }

  public static <V> void write(
      DataOutputStream out, List<Slice<V>> slices, long present, Frame.ItemWriter<V> values)
      throws IOException {
    Frame.writeEach(
        out,
        slices,
        (slice, same) -> {
          out.writeLong(present - slice.moment());
          values.write(slice.value(), out);
        });
  }

  public static <V> List<Slice<V>> read(
      ByteBuffer in, long present, Function<ByteBuffer, V> values) {
    return Frame.readEach(in, same -> new Slice<>(present - in.getLong(), values.apply(in)));
  }

  private void tidyUp(long now) {
    slices.removeIf(slice -> !grid.isHeld(slice.moment(), now));
    for (int i = slices.size() - 1; i > 0; i--) {
      Slice<V> older = slices.get(i - 1);
      Slice<V> newer = slices.get(i);
      if (grid.areAlike(older.moment(), newer.moment(), now)) {
        slices.set(i - 1, new Slice<>(newer.moment(), join.apply(older.value(), newer.value())));
        slices.remove(i);
      }
    }
  }
}
