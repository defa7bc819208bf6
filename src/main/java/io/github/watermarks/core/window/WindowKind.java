package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Which elements a window holds. Each kind supplies its timeline, its stored name and its traits.
 * All other code asks for a trait, and never for a kind.
 */
public sealed interface WindowKind<T> {

  /** Runs empty statistics over a window of this kind: one, or one for each period. */
  <E extends T, R> WindowState<E, R> open(
      WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin);

  @SuppressWarnings("unchecked") // a kind only consumes its T
  static <T> WindowKind<T> narrow(WindowKind<? super T> kind) {
    return (WindowKind<T>) kind;
  }

  /** Its name in a snapshot, which never changes. */
  default String storedName() {
    return describe(StoredNames::of);
  }

  /** The call that makes it, with its span spelled in the given way. */
  String describe(Function<Duration, String> spelling);

  /** How far back in time it reaches, if it goes by time. */
  default @Nullable Duration span() {
    return null;
  }

  /** The periods that {@code tumbling} cuts by, if it goes by time. */
  default @Nullable PeriodGrid grid() {
    Duration span = span();
    return span == null ? null : new PeriodGrid.Even(span);
  }

  /** How many elements it holds, or 0 if it has no size of its own. */
  default int size() {
    return 0;
  }

  /** Where stamps come from: the elements' own timestamps or, if null, their arrival. */
  default @Nullable Timestamps<T> timestamps() {
    return null;
  }

  /** The same kind with other timestamps, if it has any. */
  default WindowKind<T> with(Timestamps<T> timestamps) {
    return this;
  }

  /** The same kind with its end also moved by the wall clock, if it has timestamps. */
  default WindowKind<T> endingNow() {
    return this;
  }

  /** Its periods, if it holds just the current one of those. */
  default @Nullable CalendarGrid calendar() {
    return null;
  }

  /** What moves its end: a clock too, or only elements. */
  default boolean followsClock() {
    return false;
  }

  /**
   * How often a timer has to look whether the wall clock was set, in nanoseconds, or {@code NEVER}
   * if that would change nothing.
   */
  default long wallCheck() {
    return NEVER;
  }

  /** Whether a window whose newest timestamp is {@code newest} has emptied by a later one. */
  default boolean isOver(Instant newest, Instant later) {
    return Instants.between(newest, later).compareTo(requireNonNull(span())) >= 0;
  }

  /** Whether elements ever leave. */
  default boolean expires() {
    return true;
  }

  /** Whether the latest element counts however old it is. */
  default boolean holdsLatest() {
    return false;
  }

  /** Whether no element gets an earlier stamp than the one before. */
  default boolean isInOrder() {
    return timestamps() == null;
  }

  /** Everything. */
  record All<T>() implements WindowKind<T> {
    @Override
    public <E extends T, R> WindowState<E, R> open(
        WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin) {
      return new EndlessTimeline<>(window, statistics.get());
    }

    @Override
    public String describe(Function<Duration, String> spelling) {
      return "all()";
    }

    @Override
    public boolean expires() {
      return false;
    }
  }

  /** The last {@code size} elements. */
  record Count<T>(int size) implements WindowKind<T> {
    @Override
    public <E extends T, R> WindowState<E, R> open(
        WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin) {
      return new CountTimeline<>(window, statistics.get());
    }

    @Override
    public String describe(Function<Duration, String> spelling) {
      return "count(" + size + ")";
    }
  }

  /** What arrived within {@code span} of the clock's reading. */
  record Time<T>(Duration span) implements WindowKind<T> {
    @Override
    public <E extends T, R> WindowState<E, R> open(
        WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin) {
      return new ClockTimeline<>(window, statistics.get(), Arrivals.of(window.minCount), origin);
    }

    @Override
    public String describe(Function<Duration, String> spelling) {
      return "time(" + spelling.apply(span) + ")";
    }

    @Override
    public boolean followsClock() {
      return true;
    }
  }

  /**
   * The latest element, and those that were replaced within {@code span} of the clock's reading.
   */
  record Holding<T>(Duration span) implements WindowKind<T> {
    @Override
    public <E extends T, R> WindowState<E, R> open(
        WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin) {
      return new HoldingTimeline<>(window, statistics.get(), origin);
    }

    @Override
    public String describe(Function<Duration, String> spelling) {
      return "time(" + spelling.apply(span) + ").holding()";
    }

    @Override
    public boolean followsClock() {
      return true;
    }

    @Override
    public boolean holdsLatest() {
      return true;
    }
  }

  /** What is stamped within {@code span} of the highest timestamp. */
  record EventTime<T>(Duration span, Timestamps<T> timestamps) implements WindowKind<T> {
    @Override
    public <E extends T, R> WindowState<E, R> open(
        WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin) {
      return new EventTimeline<>(window, timestamps, statistics.get());
    }

    @Override
    public String describe(Function<Duration, String> spelling) {
      return "eventTime(" + spelling.apply(span) + ")";
    }

    @Override
    public WindowKind<T> with(Timestamps<T> others) {
      return new EventTime<>(span, others);
    }

    @Override
    public WindowKind<T> endingNow() {
      return new EndingNow<>(span, timestamps);
    }
  }

  /**
   * What is stamped within {@code span} of the later of the highest timestamp and the wall clock.
   */
  record EndingNow<T>(Duration span, Timestamps<T> timestamps) implements WindowKind<T> {
    @Override
    public <E extends T, R> WindowState<E, R> open(
        WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin) {
      return new EndingNowTimeline<>(window, timestamps, statistics.get(), origin);
    }

    @Override
    public String describe(Function<Duration, String> spelling) {
      return "eventTime(" + spelling.apply(span) + ").endingNow()";
    }

    @Override
    public WindowKind<T> with(Timestamps<T> others) {
      return new EndingNow<>(span, others);
    }

    @Override
    public long wallCheck() {
      return Math.max(MILLISECONDS.toNanos(1), NANOSECONDS.convert(span) / Timeline.REFRESHES);
    }

    @Override
    public boolean followsClock() {
      return true;
    }
  }

  /**
   * The current period of a calendar.
   *
   * @param timestamps null if elements go by their arrival
   */
  record Calendar<T>(CalendarGrid grid, @Nullable Timestamps<T> timestamps, boolean followsClock)
      implements WindowKind<T> {
    @Override
    public <E extends T, R> WindowState<E, R> open(
        WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin) {
      return new CalendarTimeline<>(this, window.ofStatistic(), statistics, origin);
    }

    @Override
    public String describe(Function<Duration, String> spelling) {
      return timestamps == null
          ? grid.describe("", spelling)
          : grid.describe(",timestamp", spelling) + (followsClock ? ".endingNow()" : "");
    }

    @Override
    public CalendarGrid calendar() {
      return grid;
    }

    @Override
    public WindowKind<T> with(Timestamps<T> others) {
      return new Calendar<>(grid, others, followsClock);
    }

    @Override
    public WindowKind<T> endingNow() {
      return new Calendar<>(grid, timestamps, true);
    }

    @Override
    public long wallCheck() {
      return followsClock ? TimeUnit.MINUTES.toNanos(1) : NEVER;
    }

    @Override
    public boolean isOver(Instant newest, Instant later) {
      return later.isAfter(newest) && !grid.around(newest).includes(later);
    }
  }

  /** The elements of one period of a calendar or a tumbling window. */
  record OnePeriod<T>(Duration span, boolean isInOrder) implements WindowKind<T> {
    @Override
    public <E extends T, R> WindowState<E, R> open(
        WindowSpec<T> window, Supplier<StatisticState<E, R>> statistics, Origin origin) {
      PeriodTimeline<E, R> period = new PeriodTimeline<>(window, statistics.get(), origin.start());
      period.observe(0);
      return period;
    }

    @Override
    public String describe(Function<Duration, String> spelling) {
      return "period(" + spelling.apply(span) + ")";
    }

    @Override
    public boolean expires() {
      return false;
    }
  }
}
