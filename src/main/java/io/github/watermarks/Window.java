package io.github.watermarks;

import static io.github.watermarks.Arguments.invalid;
import static io.github.watermarks.Arguments.notNull;
import static io.github.watermarks.Arguments.positive;

import io.github.watermarks.core.Extent;
import io.github.watermarks.core.Limit;
import io.github.watermarks.core.WindowSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.Exceptions;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Says which elements count: all of them, the last n, or those of the last span of time.
 *
 * <p>A window is immutable and holds no data, so it can be a constant shared between threads.
 *
 * @param <T> the type of element that the window reads; {@code Object} if it reads none
 */
public final class Window<T> {

  private static final int DEFAULT_MAX_RETAINED = 10_000_000;

  private final Extent<T> extent;
  private final Supplier<Scheduler> scheduler;
  private final int minCount;
  private final int maxRetained;

  private Window(Extent<T> extent, Supplier<Scheduler> scheduler, int minCount, int maxRetained) {
    this.extent = extent;
    this.scheduler = scheduler;
    this.minCount = minCount;
    this.maxRetained = maxRetained;
  }

  private static <T> Window<T> of(Extent<T> extent, Supplier<Scheduler> scheduler) {
    return new Window<>(extent, scheduler, 1, DEFAULT_MAX_RETAINED);
  }

  /** Takes the immediate scheduler, so that such a window starts none that has threads. */
  private static <T> Window<T> withoutClock(Extent<T> extent) {
    return of(extent, Schedulers::immediate);
  }

  /**
   * Holds every element. Only a quantile has to keep them; other statistics need constant memory.
   *
   * @return the window
   */
  public static Window<Object> all() {
    return withoutClock(new Extent.All<>());
  }

  /**
   * Holds the last {@code size} elements. Memory grows with the elements that arrive, not with
   * {@code size}.
   *
   * @param size how many elements; positive
   * @return the window
   */
  public static Window<Object> count(int size) {
    return withoutClock(new Extent.Count<>(positive(size, "size")));
  }

  /**
   * Like {@link #time(Duration, Scheduler)} on {@link Schedulers#parallel()}. That scheduler is
   * looked up at each subscription, or when a tracker is made, so virtual time works even with a
   * window made earlier.
   *
   * @param span how long an element stays; positive
   * @return the window
   */
  public static Window<Object> time(Duration span) {
    return of(new Extent.Time<>(positive(span, "span")), Schedulers::parallel);
  }

  /**
   * Holds the elements that arrived in {@code (now - span, now]}, so one exactly {@code span} old
   * is out. {@code now} is the moment of the reading, on the scheduler's monotonic clock.
   *
   * @param span how long an element stays; positive, and saturated at about 292 years
   * @param scheduler gives the time, and runs the timer of a live flow
   * @return the window
   */
  public static Window<Object> time(Duration span, Scheduler scheduler) {
    notNull(scheduler, "scheduler");
    return of(new Extent.Time<>(positive(span, "span")), () -> scheduler);
  }

  /**
   * Holds the elements stamped in {@code (newest - span, newest]}, where {@code newest} is the
   * highest timestamp so far. It reads no clock, so history replays at any speed.
   *
   * <p>An element out of order takes its place in the window, at a cost in proportion to the number
   * of elements that it comes before. One that is already outside changes nothing, gets the current
   * result, and is no new high.
   *
   * <p><strong>One timestamp far in the future empties the window</strong>, and leaves every later
   * element outside until their timestamps catch up. Filter out implausible timestamps first.
   *
   * @param span how far behind the newest timestamp an element stays; positive. From 292 years up,
   *     timestamps count to the microsecond.
   * @param timestamp reads an element's time; a null result fails that element
   * @param <T> the type of element
   * @return the window
   */
  public static <T> Window<T> eventTime(Duration span, Function<? super T, Instant> timestamp) {
    return withoutClock(
        new Extent.EventTime<>(positive(span, "span"), notNull(timestamp, "timestamp")));
  }

  /**
   * Gives no result while the window, a new element included, holds fewer than {@code elements}.
   *
   * @param elements positive, and at most a count window's size; the default is 1
   * @return a window that differs from this one in that alone
   */
  public Window<T> minCount(int elements) {
    positive(elements, "minCount");
    if (extent instanceof Extent.Count<T> count && elements > count.size()) {
      throw invalid("minCount", "at most the window's size of " + count.size(), elements);
    }
    return new Window<>(extent, scheduler, elements, maxRetained);
  }

  /**
   * Bounds the memory of a window with no size of its own; a count window ignores it. An element
   * that would make the window keep more is refused with an {@linkplain Exceptions#isOverflow
   * overflow error}, and the window stays as it was. A max or min keeps only the elements that can
   * still become its result.
   *
   * @param elements positive; the default is 10,000,000
   * @return a window that differs from this one in that alone
   */
  public Window<T> maxRetained(int elements) {
    return new Window<>(extent, scheduler, minCount, positive(elements, "maxRetained"));
  }

  /** Describes the window for people, as in {@code count(20).minCount(5)}. */
  @Override
  public String toString() {
    return extent
        + (minCount == 1 ? "" : ".minCount(" + minCount + ")")
        + (maxRetained == DEFAULT_MAX_RETAINED ? "" : ".maxRetained(" + maxRetained + ")");
  }

  WindowSpec<T> spec() {
    return new WindowSpec<>(extent, minCount, new Limit(maxRetained, this::overflow));
  }

  Scheduler scheduler() {
    return scheduler.get();
  }

  private RuntimeException overflow() {
    return Exceptions.failWithOverflow(
        "the window "
            + extent
            + " would keep more than "
            + maxRetained
            + " elements; raise the limit with Window.maxRetained(int)");
  }
}
