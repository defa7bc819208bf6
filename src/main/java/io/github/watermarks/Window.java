package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.Arguments.positive;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.Arguments;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.time.CalendarGrid;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.Limit;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Says which elements count: all of them, the last n, those of the last span of time, or those of
 * today.
 *
 * <p>A window is immutable and holds no data, so it can be a constant shared between threads. An
 * option on a kind of window that it is not for throws {@link IllegalArgumentException}.
 *
 * @param <T> the type of element that the window reads; {@code Object} if it reads none
 * @since 0.1.0
 */
@CheckReturnValue
public final class Window<T> {

  private static final int DEFAULT_MAX_RETAINED = 10_000_000;

  private final WindowKind<T> kind;

  /** Null for the default. */
  private final @Nullable Scheduler scheduler;

  private final @Nullable Duration resolution;
  private final boolean skipNaN;

  /** Null if every element counts. */
  private final @Nullable Predicate<? super T> test;

  private final int minCount;
  private final int maxRetained;
  private final WindowSpec<T> spec;

  private Window(
      WindowKind<T> kind,
      @Nullable Scheduler scheduler,
      @Nullable Duration resolution,
      boolean skipNaN,
      @Nullable Predicate<? super T> test,
      int minCount,
      int maxRetained) {
    this.kind = kind;
    this.scheduler = scheduler;
    this.resolution = resolution;
    this.skipNaN = skipNaN;
    this.test = test;
    this.minCount = minCount;
    this.maxRetained = maxRetained;
    this.spec =
        new WindowSpec<>(
            kind, resolution, skipNaN, test, minCount, new Limit(maxRetained, this::overflow));
  }

  private static <T> Window<T> of(WindowKind<T> kind, @Nullable Scheduler scheduler) {
    return new Window<>(kind, scheduler, null, false, null, 1, DEFAULT_MAX_RETAINED);
  }

  /**
   * Holds every element. Only an exact quantile has to keep them.
   *
   * @return the window
   */
  public static Window<Object> all() {
    return of(WindowKind.ofAll(), null);
  }

  /**
   * Holds the last {@code size} elements. Memory grows with the elements that arrive, not with
   * {@code size}.
   *
   * @param size how many elements; positive
   * @return the window
   * @throws IllegalArgumentException if {@code size} is not positive
   */
  public static Window<Object> count(int size) {
    return of(WindowKind.ofCount(positive(size, "size")), null);
  }

  /**
   * Like {@link #time(Duration, Scheduler)} on {@link Schedulers#parallel()}. That scheduler is
   * looked up at each subscription, or when a tracker is made, so virtual time works even with a
   * window made earlier. Once it is disposed, a tracker or live flow looks it up again, and
   * elements keep their ages.
   *
   * @param span how long an element stays; positive
   * @return the window
   * @throws IllegalArgumentException if {@code span} is not positive
   */
  public static Window<Object> time(Duration span) {
    return of(WindowKind.ofSpan(positive(span, "span"), null), null);
  }

  /**
   * Holds the elements that arrived in {@code (now - span, now]}, so one exactly {@code span} old
   * is out. {@code now} is the moment of the reading, on the scheduler's monotonic clock.
   *
   * @param span how long an element stays; positive, and saturated at about 292 years
   * @param scheduler gives the time, and runs the timer of a live flow
   * @return the window
   * @throws IllegalArgumentException if {@code span} is not positive
   */
  public static Window<Object> time(Duration span, Scheduler scheduler) {
    notNull(scheduler, "scheduler");
    return of(WindowKind.ofSpan(positive(span, "span"), null), scheduler);
  }

  /**
   * Holds the elements stamped in {@code (newest - span, newest]}, where {@code newest} is the
   * highest timestamp so far. No clock moves it, so history replays at any speed.
   *
   * <p>An element d places out of order takes its place in the window in O(log d). One that is
   * already outside is ignored: it changes nothing, gets the current result, and is no new high.
   *
   * <p>A wrong clock does no lasting harm. A timestamp from the future is ignored, a leap is on
   * trial until another element confirms it, and a clock that has gone back is followed. The system
   * clock is read only for an element that is late, or more than ten minutes past the newest.
   *
   * @param span how far behind the newest timestamp an element stays; positive. From 292 years up,
   *     timestamps count to the microsecond.
   * @param timestamp reads an element's time; a null result fails that element
   * @param <T> the type of element
   * @return the window
   * @throws IllegalArgumentException if {@code span} is out of range
   */
  public static <T> Window<T> eventTime(Duration span, Function<? super T, Instant> timestamp) {
    return of(
        WindowKind.ofSpan(
            positive(span, "span"),
            Timestamps.<T>of(notNull(timestamp, "timestamp"), "eventTime(" + span + ")")),
        null);
  }

  /**
   * Like {@link #calendar(ChronoUnit, ZoneId, Scheduler)} on {@link Schedulers#parallel()}, which
   * is looked up as for {@link #time(Duration)}.
   *
   * @param unit {@code HOURS}, {@code DAYS}, {@code WEEKS}, {@code MONTHS} or {@code YEARS}
   * @param zone whose local time counts
   * @return the window
   * @throws IllegalArgumentException if {@code unit} is none of those
   * @since 0.4.0
   */
  public static Window<Object> calendar(ChronoUnit unit, ZoneId zone) {
    return of(WindowKind.ofCalendar(grid(unit, zone), null), null);
  }

  /**
   * Holds the elements that arrived in the current local hour, day, week (from Monday), month or
   * year, and empties when that ends. So its max is today's high. If the clock is set back by more
   * than an hour, it starts afresh.
   *
   * <p>A day has its true length, such as 23 or 25 hours, and an hour that the clocks repeat is two
   * periods. Nothing leaves within a period, so a statistic keeps one partial result. It refuses
   * {@link #resolution}, {@link #holding} and {@code timeWeightedMean}.
   *
   * @param unit {@code HOURS}, {@code DAYS}, {@code WEEKS}, {@code MONTHS} or {@code YEARS}
   * @param zone whose local time counts
   * @param scheduler gives the time, as {@code now(MILLISECONDS)}, and runs the timer of a live
   *     flow
   * @return the window
   * @throws IllegalArgumentException if {@code unit} is none of those
   * @since 0.4.0
   */
  public static Window<Object> calendar(ChronoUnit unit, ZoneId zone, Scheduler scheduler) {
    return of(WindowKind.ofCalendar(grid(unit, zone), null), notNull(scheduler, "scheduler"));
  }

  /**
   * Like {@link #calendar(ChronoUnit, ZoneId, Scheduler)}, in event time. The period is that of the
   * newest timestamp, and an element of an earlier one is ignored. It takes {@link #endingNow},
   * {@link #maxAhead} and {@link #onIgnored}.
   *
   * @param unit {@code HOURS}, {@code DAYS}, {@code WEEKS}, {@code MONTHS} or {@code YEARS}
   * @param zone whose local time counts
   * @param timestamp reads an element's time; a null result fails that element
   * @param <T> the type of element
   * @return the window
   * @throws IllegalArgumentException if {@code unit} is none of those
   * @since 0.4.0
   */
  public static <T> Window<T> calendar(
      ChronoUnit unit, ZoneId zone, Function<? super T, Instant> timestamp) {
    Timestamps<T> timestamps =
        Timestamps.of(notNull(timestamp, "timestamp"), "calendar(" + unit + ", " + zone + ")");
    return of(WindowKind.ofCalendar(grid(unit, zone), timestamps), null);
  }

  /**
   * Moves each boundary of a calendar window in local time: by 17 hours for a trading day from
   * 17:00, or by minus a day for a week from Sunday. One that falls into a gap or an overlap
   * resolves as in {@link java.time.ZonedDateTime#of(java.time.LocalDateTime, ZoneId)}. A month
   * that is too short for its shift starts on its last day. It replaces an earlier shift.
   *
   * @param localTime forward or back, by less than the unit; a month counts as 31 days forward, and
   *     28 back
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if this is no calendar window, or the shift is too long
   * @since 0.4.0
   */
  public Window<T> shiftedBy(Duration localTime) {
    notNull(localTime, "localTime");
    CalendarGrid grid = kind.calendar();
    if (grid == null) {
      throw refusal("shiftedBy", "calendar windows");
    }
    Duration limit = grid.limitOfShift(localTime.isNegative());
    if (localTime.compareTo(limit) >= 0 || localTime.compareTo(limit.negated()) <= 0) {
      throw invalid(
          "localTime",
          "less than " + limit + (localTime.isNegative() ? " back" : " forward"),
          localTime);
    }
    return over(kind.with(grid.shiftedBy(localTime)), scheduler);
  }

  /**
   * Makes each element of a time window a <em>level</em>, such as a queue's depth, that lasts until
   * the next one arrives. It counts until {@code span} after that, and the latest always counts. So
   * silence keeps the latest level, and only {@code idle} forgets its key. With a resolution, the
   * moment at which it was replaced is rounded up. A skipped NaN replaces nothing.
   *
   * <p>It is for {@code max}, {@code min}, {@code minMax}, new marks and both kinds of {@link
   * HighWaterMark}, and changes nothing for {@code timeWeightedMean}. Other statistics refuse it.
   *
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if this is no time window
   * @since 0.3.0
   */
  public Window<T> holding() {
    if (kind.span() == null || kind.timestamps() != null) {
      throw refusal("holding", "time windows");
    }
    return over(kind.with(WindowKind.Shape.HOLDING), scheduler);
  }

  /**
   * Like {@link #endingNow(Scheduler)} on {@link Schedulers#parallel()}, which is looked up as for
   * {@link #time(Duration)}.
   *
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if this window has no timestamps
   * @since 0.3.0
   */
  public Window<T> endingNow() {
    return endingNowOn(null);
  }

  /**
   * Makes an event-time window end at the later of its newest timestamp and the scheduler's wall
   * clock. So history can be loaded with its own times, live elements can follow, and the result
   * falls in silence. An element that is outside by the clock is ignored. If the clock is set back
   * by more than an hour, the window starts afresh.
   *
   * <p>In live flows, timers and forgetting keys it behaves as a time window does. Kafka Streams
   * and {@link WindowReplica} refuse it, since a replay would differ.
   *
   * @param scheduler gives the time, as {@code now(MILLISECONDS)}, and runs the timer of a live
   *     flow
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if this window has no timestamps
   * @since 0.3.0
   */
  public Window<T> endingNow(Scheduler scheduler) {
    return endingNowOn(notNull(scheduler, "scheduler"));
  }

  /**
   * Rounds each element's time up to a multiple of {@code step}, and keeps the elements of one step
   * as one <em>slice</em>. Memory then follows {@code span / step} and not the rate, except for an
   * exact quantile. An element stays for at least {@code span} and less than {@code span + step},
   * so no peak of the last {@code span} is missed, and the figures are as exact as ever.
   *
   * @param step positive, and at most the span of this time or event-time window
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if {@code step} is out of range, or this is no time or
   *     event-time window
   * @since 0.2.0
   */
  public Window<T> resolution(Duration step) {
    positive(step, "step");
    Duration span = kind.span();
    if (span == null) {
      throw refusal("resolution", "time and event-time windows");
    }
    if (step.compareTo(span) > 0) {
      throw invalid("step", "at most the window's span of " + span, step);
    }
    return new Window<>(kind, scheduler, step, skipNaN, test, minCount, maxRetained);
  }

  /**
   * Leaves NaN out of the figures. An element whose number is NaN, or which is a {@code Double} or
   * {@code Float} NaN, still takes its place in a count window and moves event time on. It does not
   * count for {@link #minCount}, and a window of nothing else has no result.
   *
   * <p>It does not look inside an element. A record with a NaN field, ranked by a comparator, is
   * not skipped: use {@link #where} for that.
   *
   * @return a window that differs from this one in that alone
   * @since 0.2.0
   */
  public Window<T> skipNaN() {
    return new Window<>(kind, scheduler, resolution, true, test, minCount, maxRetained);
  }

  /**
   * Leaves out the elements that fail a test, as {@link #skipNaN} does a NaN. Such an element still
   * takes its place in a count window and moves event time on. It enters no figure, is no new high,
   * and does not count for {@link #minCount}. With two tests, an element has to pass both.
   *
   * @param test has no side effects, since a tracker may ask it twice; what it throws fails that
   *     element
   * @param <U> the type of element that the test reads
   * @return a window that differs from this one in that alone
   * @since 0.4.0
   */
  public <U extends T> Window<U> where(Predicate<? super U> test) {
    notNull(test, "test");
    Predicate<? super T> earlier = this.test;
    Predicate<? super U> both =
        earlier == null ? test : (U element) -> earlier.test(element) && test.test(element);
    return new Window<U>(
        WindowKind.narrow(kind), scheduler, resolution, skipNaN, both, minCount, maxRetained);
  }

  /**
   * Like {@link #maxAhead(Duration, Clock)} on the clock of {@link #endingNow}, or else on the
   * system's.
   *
   * @param ahead how far in the future a timestamp may be; zero or more
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if {@code ahead} is negative, or this window has no timestamps
   * @since 0.2.0
   */
  public Window<T> maxAhead(Duration ahead) {
    return limited(ahead, null);
  }

  /**
   * Makes an event-time window ignore an element stamped later than the clock's time plus {@code
   * ahead}, as it does one that is too late. This takes the place of the default rules for
   * timestamps from the future.
   *
   * @param ahead how far in the future a timestamp may be; zero or more
   * @param clock gives the time
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if {@code ahead} is negative, or this window has no timestamps
   * @since 0.2.0
   */
  public Window<T> maxAhead(Duration ahead, Clock clock) {
    return limited(ahead, notNull(clock, "clock"));
  }

  /**
   * Tells of each element that an event-time window ignores as too late or too far ahead: once, on
   * the storing thread, and outside any lock. It replaces an earlier listener, and the warning that
   * is otherwise logged once a minute.
   *
   * @param listener gets the element; what it throws fails that element
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if this window has no timestamps
   * @since 0.2.0
   */
  public Window<T> onIgnored(Consumer<? super T> listener) {
    notNull(listener, "listener");
    return over(kind.with(timestamps("onIgnored").with(listener)), scheduler);
  }

  /**
   * Gives no result while the window, a new element included, holds fewer than {@code elements}.
   *
   * @param elements positive, and at most a count window's size; the default is 1
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if {@code elements} is out of range
   */
  public Window<T> minCount(int elements) {
    positive(elements, "minCount");
    if (kind.size() > 0 && elements > kind.size()) {
      throw invalid("minCount", "at most the window's size of " + kind.size(), elements);
    }
    return new Window<>(kind, scheduler, resolution, skipNaN, test, elements, maxRetained);
  }

  /**
   * Bounds the memory of a window with no size of its own; a count window ignores it. An element
   * that would make the window keep more is refused with an {@linkplain Exceptions#isOverflow
   * overflow error}, and the window stays as it was. A max or min keeps only the elements that can
   * still become its result, and a {@linkplain #resolution slice} counts as one.
   *
   * @param elements positive; the default is 10,000,000
   * @return a window that differs from this one in that alone
   * @throws IllegalArgumentException if {@code elements} is not positive
   */
  public Window<T> maxRetained(int elements) {
    return new Window<>(
        kind, scheduler, resolution, skipNaN, test, minCount, positive(elements, "maxRetained"));
  }

  /** Describes the window for people, as in {@code count(20).minCount(5)}. */
  @Override
  public String toString() {
    Timestamps<T> timestamps = kind.timestamps();
    Timestamps.MaxAhead guard =
        timestamps == null || timestamps.limits().isEmpty() ? null : timestamps.limits().get(0);
    return kind.describe(Duration::toString)
        + (resolution == null ? "" : ".resolution(" + resolution + ")")
        + (skipNaN ? ".skipNaN()" : "")
        + (test == null ? "" : ".where()")
        + (guard == null ? "" : ".maxAhead(" + guard.ahead() + ")")
        + (minCount == 1 ? "" : ".minCount(" + minCount + ")")
        + (maxRetained == DEFAULT_MAX_RETAINED ? "" : ".maxRetained(" + maxRetained + ")");
  }

  WindowSpec<T> spec() {
    return spec;
  }

  /**
   * The same for a statistic whose limit counts distinct values, which no resolution makes fewer.
   */
  WindowSpec<T> specOfValues() {
    return new WindowSpec<>(
        kind,
        resolution,
        skipNaN,
        test,
        minCount,
        new Limit(maxRetained, () -> overflow(" distinct values", false)));
  }

  Timing timing() {
    return new Timing(kind.followsClock(), scheduler);
  }

  /** For something that is for any window that goes by time. */
  void requireTime(String user) {
    if (kind.grid() == null) {
      throw refusal(user, "time, event-time and calendar windows");
    }
  }

  /** For something that needs the very time of each element. */
  void requireExactTime(String user) {
    if (kind.span() == null || resolution != null) {
      throw refusal(user, "time and event-time windows with no resolution");
    }
  }

  /** For a statistic that already lets each value hold until the next. */
  Window<T> withoutHolding() {
    return kind.holdsLatest() ? over(kind.with(WindowKind.Shape.TIME), scheduler) : this;
  }

  /** For something that cannot take an element out again. */
  void requireNoExpiry(String user) {
    if (spec.ofStatistic().expires()) {
      throw refusal(user, "Window.all() and calendar windows");
    }
  }

  private IllegalArgumentException refusal(String user, String windows) {
    return new IllegalArgumentException(user + " is for " + windows + ", not for " + this);
  }

  private static CalendarGrid grid(ChronoUnit unit, ZoneId zone) {
    if (CalendarGrid.shortest(notNull(unit, "unit")) == null) {
      throw invalid("unit", "HOURS, DAYS, WEEKS, MONTHS or YEARS", unit.name());
    }
    return new CalendarGrid(unit, notNull(zone, "zone"), Duration.ZERO);
  }

  private Timestamps<T> timestamps(String user) {
    Timestamps<T> timestamps = kind.timestamps();
    if (timestamps == null) {
      throw refusal(user, "event-time windows");
    }
    return timestamps;
  }

  private Window<T> endingNowOn(@Nullable Scheduler clock) {
    var unused = timestamps("endingNow");
    return over(kind.endingNow(), clock);
  }

  private Window<T> limited(Duration ahead, @Nullable Clock clock) {
    var limit = new Timestamps.MaxAhead(Arguments.notNegative(ahead, "ahead"), clock);
    return over(kind.with(timestamps("maxAhead").with(limit)), scheduler);
  }

  private Window<T> over(WindowKind<T> other, @Nullable Scheduler clock) {
    return new Window<>(other, clock, resolution, skipNaN, test, minCount, maxRetained);
  }

  private RuntimeException overflow() {
    return resolution == null
        ? overflow(" elements", kind.span() != null)
        : overflow(" slices, or numbers of an exact quantile", false);
  }

  private RuntimeException overflow(String kept, boolean slicesHelp) {
    return Exceptions.failWithOverflow(
        "the window "
            + kind.describe(Duration::toString)
            + " would keep more than "
            + maxRetained
            + kept
            + "; raise the limit with Window.maxRetained(int)"
            + (slicesHelp ? ", or keep fixed memory with Window.resolution(Duration)" : ""));
  }
}
