package io.github.watermarks.internal.statistic.sum;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.Times;
import io.github.watermarks.internal.statistic.fold.NumberFold;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Duration;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A sum for each second of the time that the window covers. */
public final class Rate<T> extends NumberFold<T, Moments, Double> {

  private static final Duration SECOND = Duration.ofSeconds(1);

  private final Coverage coverage;

  @SuppressWarnings("NullAway.Init") // runOn comes before all else
  private Times times;

  public Rate(WindowSpec<?> window, ToDoubleFunction<? super T> amount) {
    super(window, amount, Moments.FOLD);
    this.coverage = new Coverage(window);
  }

  @Override
  public Double apply(Moments older, Moments newer) {
    return Moments.summarise(older, newer, 0).sum();
  }

  @Override
  public Double zero() {
    return 0.0;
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
    Double total = super.result(horizon);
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
    return entries.size() > 0 && (window.step() > 0 || covered(horizon) < window.span());
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    coverage.save(out, horizon + window.span());
    super.save(out, horizon);
  }

  @Override
  protected void read(SavedEntries saved) {
    boolean complete = coverage.load(saved.in(), saved.savedHorizon() + window.span());
    super.read(saved);
    if (!complete) {
      entries.visitOldest(entries.size(), (chunk, i) -> coverage.noteLater(chunk.stamp(i)));
    }
  }

  /** The oldest slice that counts began up to one step before the horizon. */
  private long covered(long horizon) {
    if (!window.expires()) {
      return coverage.upTo(times.end(), times.end());
    }
    long step = window.step();
    long overhang = step == 0 ? 0 : Math.floorMod(horizon - entries.oldestStamp(), step);
    return coverage.upTo(horizon + window.span(), window.span() + overhang);
  }
}
