package io.github.watermarks.internal.time;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static io.github.watermarks.internal.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The clocks of one flow or tracker, and the one place that decides whether the wall clock has been
 * set. It does so by holding that to the monotonic clock. It is thread-safe.
 */
public final class HostClock implements Clocks {
  /** After a longer step back, waiting for the clock to catch up would be an outage of its own. */
  private static final long LONGEST_STEP_BACK_MILLIS = 3_600_000;

  /** The two clocks are not read at the same moment, and one counts only milliseconds. */
  private static final long TOLERANCE_NANOS = 20_000_000;

  private static final long NANOS_PER_MILLI = 1_000_000;

  /**
   * How far the wall clock is past the monotonic one, in nanoseconds that may wrap around.
   *
   * @param before the same before the last step
   * @param noticedAt when that step was noticed, on the monotonic clock
   */
  private record Skew(long nanos, long before, long noticedAt) {}

  private final Clocks clocks;
  private volatile @Nullable Skew skew;

  public HostClock(Clocks clocks) {
    this.clocks = clocks;
  }

  /** Whether what went by the wall clock up to its {@code highest} reading has to start afresh. */
  public static boolean isFarBack(long highestMillis, long wallMillis) {
    return highestMillis > wallMillis + LONGEST_STEP_BACK_MILLIS;
  }

  @Override
  public long now() {
    return clocks.now();
  }

  @Override
  public long wallMillis() {
    return clocks.wallMillis();
  }

  /** A number that changes by just as much as the wall clock is set, in nanoseconds. */
  public long skew() {
    return skewAt(wallMillis()).nanos();
  }

  /** The moment on the monotonic clock of a reading that has just been taken. */
  public long momentOf(long wallMillis) {
    return wallMillis * NANOS_PER_MILLI - skewAt(wallMillis).nanos();
  }

  /**
   * The moment at which the wall clock reached a time, or was set past it. So the distance between
   * two of these is how long a period really lasted.
   */
  public long momentOf(Instant time) {
    Skew known = skew == null ? skewAt(wallMillis()) : requireNonNull(skew);
    long nanos = Instants.wrappingNanos(time);
    boolean reachedBeforeStep =
        !isAfter(nanos - known.before(), known.noticedAt())
            && known.before() - known.nanos() <= LONGEST_STEP_BACK_MILLIS * NANOS_PER_MILLI;
    return reachedBeforeStep
        ? nanos - known.before()
        : later(nanos - known.nanos(), known.noticedAt());
  }

  private Skew skewAt(long wallMillis) {
    Skew known = skew;
    return known != null && holds(known, wallMillis, now()) ? known : measure();
  }

  /** Reads both clocks again, since the caller may just have been held up between the two. */
  private synchronized Skew measure() {
    long wallMillis = wallMillis();
    long now = now();
    Skew known = skew;
    if (known == null || !holds(known, wallMillis, now)) {
      long nanos = wallMillis * NANOS_PER_MILLI - now;
      known = new Skew(nanos, known == null ? nanos : known.nanos(), now);
      skew = known;
    }
    return known;
  }

  private static boolean holds(Skew known, long wallMillis, long now) {
    return Math.abs(wallMillis * NANOS_PER_MILLI - now - known.nanos()) < TOLERANCE_NANOS;
  }
}
