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

/**
 * Which elements a window holds: how far it reaches, and what moves its end.
 *
 * @param size how many elements it holds, or 0 if it has no size of its own
 * @param span how far back in time it reaches, if that is fixed
 * @param calendar its periods, if it holds just the current one of those
 * @param timestamps null if elements go by their arrival
 * @param followsClock whether a clock moves its end, and not only elements
 */
public record WindowKind<T>(
    Shape shape,
    int size,
    @Nullable Duration span,
    @Nullable CalendarGrid calendar,
    @Nullable Timestamps<T> timestamps,
    boolean followsClock) {

  /** What its name and its timeline go by. */
  public enum Shape {
    ALL,
    COUNT,
    TIME,
    /** The latest element, and those that were replaced within the span. */
    HOLDING,
    EVENT_TIME,
    CALENDAR,
    /** One period of a calendar or a tumbling window, which no element leaves. */
    PERIOD
  }

  /** A result that drifts is refreshed this many times in a span. */
  public static final int REFRESHES = 60;

  public static <T> WindowKind<T> ofAll() {
    return new WindowKind<>(Shape.ALL, 0, null, null, null, false);
  }

  public static <T> WindowKind<T> ofCount(int size) {
    return new WindowKind<>(Shape.COUNT, size, null, null, null, false);
  }

  /** With no timestamps, the clock moves it. That goes for the next too. */
  public static <T> WindowKind<T> ofSpan(Duration span, @Nullable Timestamps<T> timestamps) {
    Shape shape = timestamps == null ? Shape.TIME : Shape.EVENT_TIME;
    return new WindowKind<>(shape, 0, span, null, timestamps, timestamps == null);
  }

  public static <T> WindowKind<T> ofCalendar(
      CalendarGrid grid, @Nullable Timestamps<T> timestamps) {
    return new WindowKind<>(Shape.CALENDAR, 0, null, grid, timestamps, timestamps == null);
  }

  @SuppressWarnings("unchecked") // a kind only consumes its T
  public static <T> WindowKind<T> narrow(WindowKind<? super T> kind) {
    return (WindowKind<T>) kind;
  }

  public WindowKind<T> with(Shape other) {
    return new WindowKind<>(other, size, span, calendar, timestamps, followsClock);
  }

  public WindowKind<T> with(CalendarGrid other) {
    return new WindowKind<>(shape, size, span, other, timestamps, followsClock);
  }

  public WindowKind<T> with(Timestamps<T> others) {
    return new WindowKind<>(shape, size, span, calendar, others, followsClock);
  }

  public WindowKind<T> endingNow() {
    return new WindowKind<>(shape, size, span, calendar, timestamps, true);
  }

  WindowKind<T> asPeriod() {
    Duration longest = requireNonNull(grid()).longest();
    return new WindowKind<>(Shape.PERIOD, 0, longest, null, timestamps, false);
  }

  /** Its name in a snapshot, which never changes. */
  public String storedName() {
    return describe(StoredNames::of);
  }

  /** The calls that make it, with durations spelled in the given way. */
  public String describe(Function<Duration, String> spelling) {
    String length = span == null ? "" : spelling.apply(span);
    String name =
        switch (shape) {
          case ALL -> "all()";
          case COUNT -> "count(" + size + ")";
          case TIME -> "time(" + length + ")";
          case HOLDING -> "time(" + length + ").holding()";
          case EVENT_TIME -> "eventTime(" + length + ")";
          case CALENDAR ->
              requireNonNull(calendar).describe(isInOrder() ? "" : ",timestamp", spelling);
          case PERIOD -> "period(" + length + ")";
        };
    return followsClock && !isInOrder() ? name + ".endingNow()" : name;
  }

  /** The periods that {@code tumbling} cuts by, if it goes by time. */
  public @Nullable PeriodGrid grid() {
    return span == null ? calendar : new PeriodGrid.Even(span);
  }

  /**
   * How often a timer has to look whether the wall clock was set, in nanoseconds, or {@code NEVER}
   * if that would change nothing.
   */
  public long wallCheck() {
    if (!followsClock || (span != null && isInOrder())) {
      return NEVER;
    }
    return span == null
        ? TimeUnit.MINUTES.toNanos(1)
        : Math.max(MILLISECONDS.toNanos(1), NANOSECONDS.convert(span) / REFRESHES);
  }

  /** Whether a window whose newest timestamp is {@code newest} has emptied by a later one. */
  public boolean isOver(Instant newest, Instant later) {
    return calendar == null
        ? Instants.between(newest, later).compareTo(requireNonNull(span)) >= 0
        : later.isAfter(newest) && !calendar.around(newest).includes(later);
  }

  /** Whether elements ever leave. */
  public boolean expires() {
    return shape != Shape.ALL && shape != Shape.PERIOD;
  }

  /** Whether the latest element counts however old it is. */
  public boolean holdsLatest() {
    return shape == Shape.HOLDING;
  }

  /** Whether no element gets an earlier stamp than the one before. */
  public boolean isInOrder() {
    return timestamps == null;
  }
}
