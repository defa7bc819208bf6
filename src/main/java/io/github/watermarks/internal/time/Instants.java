package io.github.watermarks.internal.time;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;

/** Arithmetic that works for any instant and any duration. */
public final class Instants {

  /** Up to here a gap, with its fraction of a second, surely fits a {@code long} of nanoseconds. */
  public static final long SAFE_SECONDS = Long.MAX_VALUE / 1_000_000_000 - 1;

  private static final long NANOS_IN_A_SECOND = 1_000_000_000;
  private static final long NANOS_PER_MILLI = 1_000_000;
  private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

  private Instants() {}

  /** {@link Duration#between}, without the exception that it catches for a gap of centuries. */
  public static Duration between(Instant start, Instant end) {
    return Duration.ofSeconds(
        end.getEpochSecond() - start.getEpochSecond(), (long) end.getNano() - start.getNano());
  }

  /** The same in nanoseconds, which saturate at about 292 years either way. */
  public static long nanosBetween(Instant start, Instant end) {
    return nanos(end.getEpochSecond() - start.getEpochSecond(), end.getNano() - start.getNano());
  }

  /** Seconds and a fraction of one either way, in nanoseconds that saturate. */
  public static long nanos(long seconds, int fraction) {
    if (seconds < -SAFE_SECONDS || seconds > SAFE_SECONDS) {
      return seconds > 0 ? NEVER : -NEVER;
    }
    return seconds * NANOS_IN_A_SECOND + fraction;
  }

  /** The nanoseconds from the epoch. They may wrap around, so only their differences count. */
  public static long wrappingNanos(Instant time) {
    return time.getEpochSecond() * NANOS_IN_A_SECOND + time.getNano();
  }

  /** The sum, or {@link Instant#MAX} if it would be later. */
  public static Instant plus(Instant time, Duration duration) {
    if (duration.isZero()) {
      return time;
    }
    return duration.compareTo(between(time, Instant.MAX)) > 0 ? Instant.MAX : time.plus(duration);
  }

  /** A time that is some nanoseconds later or earlier, as far as instants reach. */
  public static Instant plusNanos(Instant time, long nanos) {
    if (nanos >= 0
        ? nanos >= nanosBetween(time, Instant.MAX)
        : nanos <= nanosBetween(time, Instant.MIN)) {
      return nanos >= 0 ? Instant.MAX : Instant.MIN;
    }
    return time.plusNanos(nanos);
  }

  public static Instant latest(Instant one, Instant other) {
    return one.isAfter(other) ? one : other;
  }

  /** The first reading of a wall clock at or after a time. Far from now, those are all the same. */
  public static long ceilingMillis(Instant time) {
    long limit = NEVER / 4000;
    return Math.max(-limit, Math.min(time.getEpochSecond(), limit)) * 1000
        + (time.getNano() + NANOS_PER_MILLI - 1) / NANOS_PER_MILLI;
  }

  /** How long after the last multiple of {@code step} this is, counted from the epoch. */
  public static Duration sinceMultiple(Instant time, Duration step) {
    if (step.toNanosPart() == 0) {
      return Duration.ofSeconds(
          Math.floorMod(time.getEpochSecond(), step.toSeconds()), time.getNano());
    }
    BigInteger[] parts =
        toNanos(time.getEpochSecond(), time.getNano())
            .mod(toNanos(step.toSeconds(), step.toNanosPart()))
            .divideAndRemainder(NANOS_PER_SECOND);
    return Duration.ofSeconds(parts[0].longValue(), parts[1].longValue());
  }

  /** The nanoseconds until a wall clock of whole milliseconds reaches a time, up to 146 years. */
  public static long untilWallClock(long wallMillis, Instant time) {
    long nanos = nanosBetween(Instant.ofEpochMilli(wallMillis), time);
    return nanos <= 0
        ? 0
        : Math.min((nanos - 1) / NANOS_PER_MILLI + 1, NEVER / 2 / NANOS_PER_MILLI)
            * NANOS_PER_MILLI;
  }

  private static BigInteger toNanos(long seconds, int nanos) {
    return BigInteger.valueOf(seconds).multiply(NANOS_PER_SECOND).add(BigInteger.valueOf(nanos));
  }
}
