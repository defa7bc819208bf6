package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.isAfter;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.window.WindowSpec;
import org.jspecify.annotations.Nullable;

/**
 * Levels, each of which lasts until the next. Whenever time moves on, the latest is stored again
 * with the present stamp, so its last stamp is the moment at which it was replaced. That suits only
 * a max or min, for which a repeated element changes nothing else.
 */
final class HoldingTimeline<T, R> extends ClockTimeline<T, R> {

  private @Nullable T latest;
  private long latestStamp;

  /** No replaced level has a later stamp. */
  private long lastReplaced;

  /** The arrivals are the levels that were replaced, since the latest always counts. */
  HoldingTimeline(WindowSpec<? super T> window, StatisticState<T, R> statistic, Origin origin) {
    super(
        window,
        statistic,
        window.minCount() > 1 ? new Arrivals(window.minCount() - 1) : null,
        origin);
  }

  @Override
  public boolean prepare(T element, long now) {
    moveTo(now);
    restampLatest();
    return super.prepare(element, now);
  }

  @Override
  public void advance(long now) {
    moveTo(now);
    restampLatest();
    super.advance(now);
  }

  @Override
  public boolean commit(T element) {
    if (!counts) {
      return super.commit(element);
    }
    boolean isFirst = latest == null;
    latest = element;
    latestStamp = stamp;
    lastReplaced = isFirst ? horizon() : stamp;
    return isFirst
        ? statistic.commit(element, stamp, horizon()) && hasMinCount()
        : super.commit(element);
  }

  @Override
  public long untilChange(long now) {
    return latest != null && isAfter(lastReplaced, horizon())
        ? fromNow(Math.min(toNextChange(), lastReplaced - horizon()), now)
        : NEVER;
  }

  @Override
  public long untilEmpty(long now) {
    return latest == null ? 0 : NEVER;
  }

  /** Each element replaces the one before, so their order matters. */
  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return null;
  }

  @Override
  public void save(ContentsWriter out) {
    super.save(out);
    out.flag(latest != null);
    if (latest != null) {
      out.object(latest);
    }
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    super.load(in, now, age);
    if (in.flag()) {
      latest = in.typedObject();
      latestStamp = horizon();
      lastReplaced = stamp;
      advance(now);
    }
  }

  private void restampLatest() {
    T level = latest;
    if (level != null && latestStamp != stamp) {
      statistic.repeat(level, stamp, horizon());
      latestStamp = stamp;
    }
  }
}
