package io.github.watermarks.core.sum;

import static io.github.watermarks.core.store.Stamps.earlier;
import static io.github.watermarks.core.store.Stamps.isAfter;
import static io.github.watermarks.core.store.Stamps.later;

import io.github.watermarks.core.number.Aggregator;
import io.github.watermarks.core.store.StampedList;
import io.github.watermarks.core.window.ContentsWriter;
import io.github.watermarks.core.window.SavedEntries;
import io.github.watermarks.core.window.WindowSpec;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A sum for each second of the time that the window covers. */
public final class Rate implements Aggregator<Double> {

  private static final Duration SECOND = Duration.ofSeconds(1);

  private final WindowSpec<?> window;
  private final Aggregator<Double> sum;

  private boolean started;

  /** The earliest moment that the window has seen, or a later one that it no longer covers. */
  private long start;

  public Rate(WindowSpec<?> window, Aggregator<Double> sum) {
    this.window = window;
    this.sum = sum;
  }

  @Override
  public void observe(long time, long horizon) {
    // Dragged along behind the horizon, since stamps that are too far apart do not compare.
    start = later(started ? earlier(start, time) : time, horizon - window.step());
    started = true;
  }

  @Override
  public @Nullable Double result(long horizon) {
    Double total = sum.result(horizon);
    if (total == null) {
      return null;
    }
    double second = window.toStamps(SECOND);
    double covered = Math.max((double) covered(horizon), Math.min(second, (double) window.span()));
    return total / (covered / second);
  }

  /** Once the start is behind the window, only a resolution makes the covered time vary. */
  @Override
  public boolean drifts(long horizon) {
    return entries().size() > 0 && (window.step() > 0 || isAfter(start, horizon));
  }

  @Override
  public StampedList<?> entries() {
    return sum.entries();
  }

  @Override
  public boolean hasEntryFor(long stamp) {
    return sum.hasEntryFor(stamp);
  }

  @Override
  public void add(long stamp, double number) {
    sum.add(stamp, number);
  }

  @Override
  public @Nullable SliceBuffer openSlice() {
    return sum.openSlice();
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    out.whole(started ? 1 : 0);
    if (started) {
      out.whole(Math.max(0, horizon + window.span() - later(start, horizon - window.step())));
    }
    sum.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    started = saved.in().whole(0, 1) == 1;
    if (started) {
      long age = saved.in().whole(0, window.span() + window.step());
      start = saved.savedHorizon() + window.span() - age;
    }
    sum.load(saved);
  }

  /** The oldest slice that counts began up to one step before the horizon. */
  private long covered(long horizon) {
    long step = window.step();
    long oldEnd =
        step == 0 ? horizon : horizon - Math.floorMod(horizon - entries().oldestStamp(), step);
    return horizon + window.span() - later(oldEnd, start);
  }
}
