package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.WindowSpec;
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
class EventTimeline<T, R> extends Timeline<T, R> {

  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final BigInteger THOUSAND = BigInteger.valueOf(1000);

  /** Before any Instant, by more than any span, so that the first element is the newest. */
  private static final long NO_SECOND = 2 * Instant.MIN.getEpochSecond();

  private final Timestamps<? super T> timestamps;

  private long present;
  private long newestSecond = NO_SECOND;
  private int newestNano;

  // The element last prepared.
  private boolean ignored;
  private long second;
  private int nano;

  EventTimeline(
      WindowSpec<? super T> window,
      Timestamps<? super T> timestamps,
      StatisticState<T, R> statistic) {
    super(window, statistic, Arrivals.of(window.minCount()));
    this.timestamps = timestamps;
  }

  @Override
  public boolean prepare(T element, long now) {
    Instant time = timestamps.of(element);
    ignored = timestamps.isTooFarAhead(time) || !place(element, time);
    return !ignored;
  }

  @Override
  public boolean commit(T element) {
    if (ignored) {
      return false;
    }
    long time = moveEndTo(second, nano);
    statistic.observe(time, horizon());
    return enter(element, time + toSliceEnd(second, nano), horizon());
  }

  @Override
  public final void moveToPrepared() {
    if (!ignored) {
      moveEndTo(second, nano);
      expire(horizon());
    }
  }

  /** Moves the end to a time, unless it is later already, and returns that time as a stamp. */
  final long moveEndTo(long epochSecond, int nanoOfSecond) {
    long gap = gapFromNewest(epochSecond, nanoOfSecond);
    long time = present + gap;
    if (gap > 0) {
      present = time;
      newestSecond = epochSecond;
      newestNano = nanoOfSecond;
    }
    return time;
  }

  @Override
  public final long exact() {
    return present + gapFromNewest(second, nano);
  }

  @Override
  long horizon() {
    return present - window.span();
  }

  @Override
  public long untilEmpty(long now) {
    return newestSecond == NO_SECOND ? 0 : NEVER;
  }

  @Override
  public Outcome outcome() {
    return ignored ? Outcome.IGNORED : super.outcome();
  }

  @Override
  public void ignore() {
    ignored = true;
  }

  @Override
  void prepareAs(T element, Outcome outcome, long now) {
    ignored = outcome == Outcome.IGNORED || !place(element, timestamps.of(element));
  }

  @Override
  public @Nullable Consumer<? super T> listener() {
    return ignored ? timestamps.onIgnored() : null;
  }

  @Override
  public @Nullable Instant newest() {
    return newestSecond == NO_SECOND ? null : Instant.ofEpochSecond(newestSecond, newestNano);
  }

  @Override
  public boolean isTooFarAhead() {
    Instant end = newest();
    return end != null && timestamps.isTooFarAhead(end);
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
      long savedHorizon = horizon();
      long reach = window.span() + toSliceEnd(newestSecond, newestNano);
      advance(now);
      loadEntries(in, savedHorizon, reach);
    }
  }

  /** Prepares an element, or returns false if it is outside the window already. */
  private boolean place(T element, Instant time) {
    second = time.getEpochSecond();
    nano = time.getNano();
    long gap = gapFromNewest(second, nano);
    long rounding = toSliceEnd(second, nano);
    if (gap <= -window.span() - rounding) {
      return false;
    }
    sift(element);
    prepareEntry(element, present + gap + rounding, horizon() + Math.max(gap, 0));
    return true;
  }

  /** The signed distance from the newest timestamp to another, up to what evicts everything. */
  private long gapFromNewest(long epochSecond, int nanoOfSecond) {
    return Math.min(
        saturatedGap(epochSecond - newestSecond, nanoOfSecond), window.span() + window.step());
  }

  private long saturatedGap(long seconds, int nanoOfSecond) {
    if (window.inMicros()) {
      return MICROSECONDS.convert(
          Duration.ofSeconds(seconds, 1000L * (nanoOfSecond / 1000 - newestNano / 1000)));
    }
    if (!isSafe(seconds)) {
      return seconds > 0 ? Long.MAX_VALUE : -Long.MAX_VALUE;
    }
    return seconds * NANOS_PER_SECOND + (nanoOfSecond - newestNano);
  }

  /** The distance up to the next multiple of the resolution, counted from the epoch. */
  private long toSliceEnd(long epochSecond, int nanoOfSecond) {
    Duration resolution = window.resolution();
    return resolution == null ? 0 : toMultipleOf(resolution, epochSecond, nanoOfSecond);
  }

  private long toMultipleOf(Duration resolution, long epochSecond, int nanoOfSecond) {
    if (!window.inMicros() && isSafe(epochSecond) && window.step() < NEVER / 2) {
      return Math.floorMod(-(epochSecond * NANOS_PER_SECOND + nanoOfSecond), window.step());
    }
    BigInteger nanos =
        Instants.toNanos(epochSecond, nanoOfSecond)
            .negate()
            .mod(Instants.toNanos(resolution.toSeconds(), resolution.toNanosPart()));
    BigInteger stamps =
        window.inMicros()
            ? nanos.add(BigInteger.valueOf(nanoOfSecond % 1000)).divide(THOUSAND)
            : nanos;
    return stamps.min(BigInteger.valueOf(window.step())).longValue();
  }

  private static boolean isSafe(long seconds) {
    return seconds >= -WindowSpec.SAFE_SECONDS && seconds <= WindowSpec.SAFE_SECONDS;
  }
}
