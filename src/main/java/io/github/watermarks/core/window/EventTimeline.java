package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The last span of the elements' own timestamps, each rounded up to any resolution.
 *
 * <p>Instants lie further apart than a {@code long} of nanoseconds reaches, so a stamp is relative:
 * the present moves on by the gap to each newer timestamp, but no further than evicts everything.
 */
final class EventTimeline<T, R> extends Timeline<T, R> {

  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final BigInteger THOUSAND = BigInteger.valueOf(1000);

  /** Before any Instant, by more than any span, so that the first element is the newest. */
  private static final long NO_SECOND = 2 * Instant.MIN.getEpochSecond();

  private final Extent.EventTime<? super T> events;

  /** Whether stamps count nanoseconds, and there is no resolution, maxAhead or minCount. */
  private final boolean plain;

  private long present;
  private long newestSecond = NO_SECOND;
  private int newestNano;

  // The element last prepared.
  private boolean ignored;
  private long second;
  private int nano;

  EventTimeline(
      WindowSpec<?> window, Extent.EventTime<? super T> events, StatisticState<T, R> statistic) {
    super(window, statistic, true);
    this.events = events;
    this.plain =
        window.step == 0 && !window.inMicros && events.maxAhead() == null && quorum == null;
  }

  @Override
  public boolean prepare(T element, long now) {
    return prepareAt(element, timeOf(element));
  }

  @Override
  public boolean commit(T element) {
    if (ignored) {
      return false;
    }
    // Worked out again, since fields for them would take room in every key.
    long gap = gapFromNewest();
    long stamp = present + gap + toSliceEnd(second, nano);
    if (gap > 0) {
      present += gap;
      newestSecond = second;
      newestNano = nano;
    }
    return enter(element, stamp, horizon());
  }

  /** The usual element, in order and within a span of the last, takes both phases as one. */
  @Override
  public @Nullable R next(T element, long now) {
    Instant time = timeOf(element);
    long seconds = time.getEpochSecond() - newestSecond;
    long gap = seconds * NANOS_PER_SECOND + (time.getNano() - newestNano);
    if (!plain || !isSafe(seconds) || gap < 0 || gap > window.span) {
      return nextInPhases(element, time);
    }
    long stamp = present + gap;
    long horizon = stamp - window.span;
    boolean enters = statistic.prepare(element, stamp, horizon);
    ignored = false;
    present = stamp;
    newestSecond = time.getEpochSecond();
    newestNano = time.getNano();
    if (enters) {
      statistic.commit(element, stamp, horizon);
    } else {
      statistic.expire(horizon);
    }
    return statistic.result(horizon);
  }

  @Override
  long horizon() {
    return present - window.span;
  }

  @Override
  public long untilBlank(long now) {
    return newestSecond == NO_SECOND ? 0 : NEVER;
  }

  @Override
  public Fate fate() {
    return ignored ? Fate.IGNORED : Fate.TAKEN;
  }

  @Override
  public void ignore() {
    ignored = true;
  }

  @Override
  public void replay(T element, Fate fate) {
    ignored = fate == Fate.IGNORED || !place(element, timeOf(element));
    commit(element);
  }

  @Override
  public @Nullable Consumer<? super T> listener() {
    return ignored ? events.onIgnored() : null;
  }

  @Override
  public @Nullable Instant newest() {
    return newestSecond == NO_SECOND ? null : Instant.ofEpochSecond(newestSecond, newestNano);
  }

  @Override
  public void save(ContentsWriter out) {
    out.whole(newestSecond == NO_SECOND ? 0 : 1);
    if (newestSecond != NO_SECOND) {
      out.signed(newestSecond);
      out.whole(newestNano);
      saveEntries(out);
    }
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    if (in.whole(0, 1) == 1) {
      newestSecond = in.signed(Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond());
      newestNano = (int) in.whole(0, NANOS_PER_SECOND - 1);
      loadEntries(in, horizon(), window.span + toSliceEnd(newestSecond, newestNano));
    }
  }

  private Instant timeOf(T element) {
    return requireNonNull(
        events.timestamp().apply(element), "the timestamp function returned null");
  }

  private @Nullable R nextInPhases(T element, Instant time) {
    if (!prepareAt(element, time)) {
      tellListeners(element);
    }
    commit(element);
    return result();
  }

  private boolean prepareAt(T element, Instant time) {
    ignored = events.isTooFarAhead(time) || !place(element, time);
    return !ignored;
  }

  /** Prepares an element, or returns false if it is outside the window already. */
  private boolean place(T element, Instant time) {
    second = time.getEpochSecond();
    nano = time.getNano();
    long gap = gapFromNewest();
    long rounding = toSliceEnd(second, nano);
    if (gap <= -window.span - rounding) {
      return false;
    }
    counts = statistic.prepare(element, present + gap + rounding, horizon() + Math.max(gap, 0));
    return true;
  }

  /** The signed distance from the newest timestamp to the proposed one, up to what evicts all. */
  private long gapFromNewest() {
    return Math.min(saturatedGap(second - newestSecond), window.span + window.step);
  }

  private long saturatedGap(long seconds) {
    if (window.inMicros) {
      return MICROSECONDS.convert(
          Duration.ofSeconds(seconds, 1000L * (nano / 1000 - newestNano / 1000)));
    }
    if (!isSafe(seconds)) {
      return seconds > 0 ? Long.MAX_VALUE : -Long.MAX_VALUE;
    }
    return seconds * NANOS_PER_SECOND + (nano - newestNano);
  }

  /** The distance up to the next multiple of the resolution, counted from the epoch. */
  private long toSliceEnd(long epochSecond, int nanoOfSecond) {
    Duration resolution = window.resolution();
    return resolution == null ? 0 : toMultipleOf(resolution, epochSecond, nanoOfSecond);
  }

  private long toMultipleOf(Duration resolution, long epochSecond, int nanoOfSecond) {
    if (!window.inMicros && isSafe(epochSecond) && window.step < NEVER / 2) {
      return Math.floorMod(-(epochSecond * NANOS_PER_SECOND + nanoOfSecond), window.step);
    }
    BigInteger nanos =
        toNanos(epochSecond, nanoOfSecond)
            .negate()
            .mod(toNanos(resolution.toSeconds(), resolution.toNanosPart()));
    BigInteger stamps =
        window.inMicros
            ? nanos.add(BigInteger.valueOf(nanoOfSecond % 1000)).divide(THOUSAND)
            : nanos;
    return stamps.min(BigInteger.valueOf(window.step)).longValue();
  }

  private static boolean isSafe(long seconds) {
    return seconds >= -WindowSpec.SAFE_SECONDS && seconds <= WindowSpec.SAFE_SECONDS;
  }

  private static BigInteger toNanos(long seconds, int nanos) {
    return BigInteger.valueOf(seconds)
        .multiply(BigInteger.valueOf(NANOS_PER_SECOND))
        .add(BigInteger.valueOf(nanos));
  }
}
