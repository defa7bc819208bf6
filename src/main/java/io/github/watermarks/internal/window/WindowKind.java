package io.github.watermarks.internal.window;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.saving.StoredNames;
import io.github.watermarks.internal.time.CalendarGrid;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.Timestamps;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Which elements a window holds. Each kind gives its stored name and its traits. */
public sealed interface WindowKind<T> {

  /** A result that drifts is refreshed this many times in a span. */
  int REFRESHES = 60;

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
    public String describe(Function<Duration, String> spelling) {
      return "count(" + size + ")";
    }
  }

  /** What arrived within {@code span} of the clock's reading. */
  record Time<T>(Duration span) implements WindowKind<T> {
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
    public String describe(Function<Duration, String> spelling) {
      return "eventTime(" + spelling.apply(span) + ").endingNow()";
    }

    @Override
    public WindowKind<T> with(Timestamps<T> others) {
      return new EndingNow<>(span, others);
    }

    @Override
    public long wallCheck() {
      return Math.max(MILLISECONDS.toNanos(1), NANOSECONDS.convert(span) / REFRESHES);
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
    public String describe(Function<Duration, String> spelling) {
      return "period(" + spelling.apply(span) + ")";
    }

    @Override
    public boolean expires() {
      return false;
    }
  }
}
