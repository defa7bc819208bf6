package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.isAfter;

import io.github.watermarks.tracker.time.SchedulerClock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of a max or min, for readers that take no lock. While it is published, no store that
 * gets past the lock changes it, and whatever else moves the window retracts it first.
 *
 * <p>Only {@link #read} may be called without the window's lock.
 */
final class KnownMark<R> {

  /** A result, and the last time at which it holds. */
  record Reading<R>(Optional<R> value, long until) {}

  private volatile @Nullable Reading<R> published;
  private long lastUntil;
  private boolean beaten;

  /** Null if the reader has to take the lock. */
  @Nullable Reading<R> read(SchedulerClock clock) {
    Reading<R> reading = published;
    return reading == null || isAfter(clock.now(), reading.until()) ? null : reading;
  }

  void publish(Optional<R> value, long until) {
    published = new Reading<>(value, until);
  }

  boolean isPublished() {
    return published != null;
  }

  void retract() {
    published = null;
  }

  void noteNewMark() {
    beaten = true;
  }

  /** Whether a mark that holds until then is that of the last call. On a slope it never is. */
  boolean isSteady(long until) {
    boolean steady = until == lastUntil && !beaten;
    lastUntil = until;
    beaten = false;
    return steady;
  }
}
