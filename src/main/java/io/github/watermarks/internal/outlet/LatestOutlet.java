package io.github.watermarks.internal.outlet;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/** Keeps only the latest result, and delivers it if it differs from the one delivered last. */
public final class LatestOutlet<R> extends ResultOutlet<Object, R, Optional<R>> {

  private volatile @Nullable R latest;

  private @Nullable R delivered;
  private boolean deliveredAny;

  public LatestOutlet(CoreSubscriber<? super Optional<R>> actual, SchedulerClock clock) {
    super(actual, clock);
  }

  @Override
  public void offer(Object key, @Nullable R result) {
    if (result != latest) {
      latest = result;
    }
  }

  @Override
  protected boolean isEmpty() {
    return !isNews(latest);
  }

  @Override
  @SuppressWarnings("NullableOptional") // null is "no value", and empty is a value
  protected @Nullable Optional<R> poll() {

    R result = latest;
    boolean news = isNews(result);
    // Even if it is no news: the equal one that it replaces may have left the window.
    delivered = result;
    deliveredAny = true;
    return news ? Optional.ofNullable(result) : null;
  }

  @Override
  protected void clear() {
    latest = null;
    delivered = null;
  }

  private boolean isNews(@Nullable R result) {
    return !deliveredAny || differs(result, delivered);
  }
}
