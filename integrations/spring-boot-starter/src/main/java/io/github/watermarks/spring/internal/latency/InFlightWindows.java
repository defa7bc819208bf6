package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.spring.internal.series.Conventions;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Peaks;
import io.github.watermarks.spring.internal.slices.Slices;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.support.Frame;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * How many observations of each name are under way, and the most that were.
 *
 * <p>A count is stored when it falls, since until then it is the present count or below it. So the
 * peak includes requests that began before the window, and threads need not store in order.
 */
public final class InFlightWindows implements SavedState {

  public static final String FILE = "in-flight";

  /** How many of one name there are, and the most in each window that had any. */
  public record Count(String name, int now, Map<Duration, Integer> peak) {}

  /** Those of one name. */
  public final class Counter {
    private final AtomicInteger open = new AtomicInteger();
    private final Peaks peaks = new Peaks(grid);

    public void start() {
      open.incrementAndGet();
    }

    public void stop(long now) {
      peaks.raise(open.getAndDecrement(), grid.at(now));
    }
  }

  private final Grid grid;
  private final Map<String, Counter> counters = new LinkedHashMap<>();

  InFlightWindows(LatencyProperties properties, Grid grid) {
    this.grid = grid;
    Conventions.withSynonyms(properties.observations())
        .forEach(name -> counters.put(name, new Counter()));
  }

  /** Null for a name that is not followed. */
  public @Nullable Counter counterOf(@Nullable String name) {
    return counters.get(name);
  }

  public List<Count> read() {
    return counters.entrySet().stream()
        .map(each -> read(each.getKey(), each.getValue()))
        .filter(count -> !count.peak().isEmpty())
        .toList();
  }

  /** Adds a peak of an earlier run. */
  public void add(String name, Slices.Slice<Long> peak) {
    Counter counter = counters.get(name);
    if (counter != null) {
      counter.peaks.add(peak);
    }
  }

  @Override
  public List<SavedItem> savedItems() {
    return List.of(new SavedItem(FILE, this::toBytes, this::addAll));
  }

  private static Count read(String name, Counter counter) {
    int now = counter.open.get();
    Map<Duration, Integer> peaks = new LinkedHashMap<>();
    counter.peaks.read(now).forEach((span, peak) -> peaks.put(span, peak.intValue()));
    return new Count(name, now, Collections.unmodifiableMap(peaks));
  }

  private byte[] toBytes() {
    return Frame.IN_FLIGHT_FILE.write(
        out -> {
          long present = grid.writePresent(out);
          Frame.writeEach(
              out,
              counters.entrySet(),
              (each, same) -> {
                Frame.writeText(out, each.getKey());
                Slices.write(
                    out,
                    each.getValue().peaks.held(present),
                    present,
                    (peak, also) -> out.writeLong(peak));
              });
        });
  }

  private void addAll(byte[] file) {
    Frame.IN_FLIGHT_FILE
        .read(
            file,
            in -> {
              long present = grid.readPresent(in);
              return Frame.readEach(
                  in,
                  same ->
                      Map.entry(
                          Frame.readText(in), Slices.<Long>read(in, present, ByteBuffer::getLong)));
            })
        .forEach(each -> each.getValue().forEach(peak -> add(each.getKey(), peak)));
  }
}
