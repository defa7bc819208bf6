package io.github.watermarks.internal.window;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.saving.StoredNames;
import io.github.watermarks.internal.store.StampedList;
import io.github.watermarks.internal.time.Instants;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A window as the core sees it, shared by all that run it. Its arguments have been checked. */
public final class WindowSpec<T> {

  private final int minCount;

  private final boolean inMicros;

  /** The span in stamps. Together with the step it fits a {@code long}. */
  private final long span;

  /** The resolution in stamps, or 0. */
  private final long step;

  private final WindowKind<T> kind;
  private final @Nullable Duration resolution;
  private final int size;
  private final boolean expires;
  private final boolean skipsNaN;
  private final @Nullable Predicate<? super T> test;
  private final Limit limit;
  private final WindowSpec<T> ofStatistic;

  public WindowSpec(
      WindowKind<T> kind,
      @Nullable Duration resolution,
      boolean skipsNaN,
      @Nullable Predicate<? super T> test,
      int minCount,
      Limit maxRetained) {
    this.kind = kind;
    this.resolution = resolution;
    this.size = kind.size();
    this.expires = kind.expires();
    this.skipsNaN = skipsNaN;
    this.test = test;
    this.minCount = minCount;
    this.limit = size > 0 ? new Limit(Integer.MAX_VALUE, maxRetained.exceeded()) : maxRetained;

    Duration length = requireNonNullElse(kind.span(), Duration.ZERO);
    long stepSeconds =
        resolution == null ? 0 : Math.min(resolution.toSeconds(), Instants.SAFE_SECONDS) + 1;
    this.inMicros =
        expires && !kind.isInOrder() && length.toSeconds() >= Instants.SAFE_SECONDS - stepSeconds;
    TimeUnit unit = inMicros ? MICROSECONDS : NANOSECONDS;
    this.step = resolution == null ? 0 : Math.max(1, Math.min(unit.convert(resolution), NEVER / 2));
    this.span = kind.span() == null ? size : Math.min(unit.convert(length), NEVER - step);
    this.ofStatistic = kind.calendar() == null ? this : asPeriod();
  }

  public WindowKind<T> kind() {
    return kind;
  }

  public @Nullable Duration resolution() {
    return resolution;
  }

  public boolean skipsNaN() {
    return skipsNaN;
  }

  /** Whether it has a {@code where}. */
  public boolean sifts() {
    return test != null;
  }

  /** Whether an element passes the {@code where}. The test does not see a NaN that is skipped. */
  public boolean admits(T element) {
    return test == null || (!skips(element) && test.test(element));
  }

  /** Whether this is a boxed NaN that the window leaves out. */
  public boolean skips(Object value) {
    return skipsNaN && Boxes.isNaN(value);
  }

  public boolean skips(double number) {
    return Double.isNaN(number) && skipsNaN;
  }

  /** An element's number. The function does not see a NaN that the window skips. */
  public <E> double numberOf(E element, ToDoubleFunction<? super E> valueOf) {
    return skips(element) ? Double.NaN : valueOf.applyAsDouble(element);
  }

  public int minCount() {
    return minCount;
  }

  /** How many entries the window may keep. */
  public Limit limit() {
    return limit;
  }

  /** Whether a window with this many entries can keep another. */
  public boolean hasRoom(int entries) {
    return entries < limit.max();
  }

  /** Whether a list can keep another entry, once all up to {@code horizon} has left. */
  public boolean hasRoom(StampedList<?> entries, long horizon) {
    return hasRoom(entries.size()) || entries.hasAnyUpTo(horizon);
  }

  /** The size of a count window, or 0 for a window with no size of its own. */
  public int size() {
    return size;
  }

  /** The distance from the horizon to the present, in stamps. */
  public long span() {
    return span;
  }

  /** The resolution in stamps, or 0. */
  public long step() {
    return step;
  }

  /** Whether a stamp counts microseconds, since the window is too long for nanoseconds. */
  public boolean inMicros() {
    return inMicros;
  }

  public boolean expires() {
    return expires;
  }

  /** Whether the elements with one stamp leave together, so that one entry can stand for them. */
  public boolean isSliced() {
    return resolution != null || !expires;
  }

  /**
   * The least that a statistic has to keep, by whether the order of its elements is of no matter.
   */
  public Storage storage(boolean commutes) {
    if (!expires && (commutes || kind.isInOrder())) {
      return Storage.AS_ONE;
    }
    return resolution == null ? Storage.BY_ELEMENT : Storage.BY_SLICE;
  }

  /** A duration in stamps, which need not be whole. */
  public double toStamps(Duration duration) {
    return (duration.toSeconds() * 1e9 + duration.toNanosPart()) / (inMicros ? 1000 : 1);
  }

  /** Leaves out the options that may differ between a snapshot and the tracker that restores it. */
  public String storedName() {
    return kind.storedName()
        + (resolution == null ? "" : ".resolution(" + StoredNames.of(resolution) + ")")
        + (skipsNaN ? ".skipNaN()" : "")
        + (test == null ? "" : ".where()");
  }

  /** The same window, for elements that have been put to its {@code where} already. */
  public WindowSpec<T> afterSifting() {
    return test == null
        ? this
        : new WindowSpec<>(kind, resolution, skipsNaN, element -> true, minCount, limit);
  }

  /** The same options over one period of this window's span. */
  public WindowSpec<T> asPeriod() {
    return new WindowSpec<>(kind.asPeriod(), resolution, skipsNaN, test, minCount, limit);
  }

  /** The window that a statistic sees: this one, or for a calendar one of its periods. */
  public WindowSpec<T> ofStatistic() {
    return ofStatistic;
  }
}
