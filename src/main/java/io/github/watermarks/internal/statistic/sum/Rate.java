package io.github.watermarks.internal.statistic.sum;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.Times;
import io.github.watermarks.internal.statistic.number.Aggregator;
import io.github.watermarks.internal.store.StampedList;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A sum for each second of the time that the window covers. */
public final class Rate implements Aggregator<Double> {

  private static final Duration SECOND = Duration.ofSeconds(1);

  private final WindowSpec<?> window;
  private final Aggregator<Double> sum;

  private final Coverage coverage;

  @SuppressWarnings("NullAway.Init") // runOn comes before all else
  private Times times;

  public Rate(WindowSpec<?> window, Aggregator<Double> sum) {
    this.window = window;
    this.sum = sum;
    this.coverage = new Coverage(window);
  }

  @Override
  public void runOn(Times timeline) {
    times = timeline;
  }

  @Override
  public void observe(long time, long horizon) {
    coverage.observe(time, horizon);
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
    return entries().size() > 0 && (window.step() > 0 || covered(horizon) < window.span());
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
    coverage.save(out, horizon + window.span());
    sum.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    boolean complete = coverage.load(saved.in(), saved.savedHorizon() + window.span());
    sum.load(saved);
    if (!complete) {
      entries().visitOldest(entries().size(), (chunk, i) -> coverage.noteLater(chunk.stamp(i)));
    }
  }

  /** The oldest slice that counts began up to one step before the horizon. */
  private long covered(long horizon) {
    if (!window.expires()) {
      return coverage.upTo(times.end(), times.end());
    }
    long step = window.step();
    long overhang = step == 0 ? 0 : Math.floorMod(horizon - entries().oldestStamp(), step);
    return coverage.upTo(horizon + window.span(), window.span() + overhang);
  }
}
