package io.github.watermarks.oracle;

import io.github.watermarks.Window;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Predicate;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Remembers every element and works a window out anew each time. It drives the clock too. */
final class Oracle {

  static final Duration TICK = Duration.ofMillis(300);

  /**
   * {@code stamp} is the time that the window goes by, rounded up to any resolution. {@code exact}
   * is that before the rounding, or with no time the number of the element.
   */
  record Entry(Double value, long stamp, long exact) {
    Entry(Double value, long time) {
      this(value, time, time);
    }
  }

  /**
   * What an element met.
   *
   * @param before what it competes with for a new high
   * @param inside false if it came too late for the window, or is skipped
   */
  record Entrance(Double element, List<Double> before, boolean inside) {}

  final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  final WindowKind kind;
  private final int size;
  private final int minCount;
  private final boolean skipNaN;
  private final List<Entry> history = new ArrayList<>();
  private long now;
  private long lastTimestamp;
  private long newestTimestamp = Integer.MIN_VALUE;

  /** When the window was made or last reset. */
  private long start;

  /** The timestamps that were not ignored. */
  private final TreeSet<Long> timestamps = new TreeSet<>();

  /** Set if this stands for one period, from which nothing leaves. */
  private boolean isPeriod;

  private Predicate<Double> test;
  private final Trial trial = new Trial();

  Oracle(WindowKind kind, int size, int minCount, boolean skipNaN) {

    this.skipNaN = skipNaN;
    this.kind = kind;
    this.size = size;
    this.minCount = minCount;
  }

  /** Gives the window a {@code where}, which leaves out about a third. */
  Oracle sifting(boolean sifts) {
    test = sifts ? value -> Math.floorMod(value.hashCode() / 7, 3) > 0 : null;
    return this;
  }

  /** The real window that this oracle stands for. */
  Window<? super Double> window() {
    return withOptions(kind.create(size, clock, element -> timestamp()));
  }

  Window<? super Double> withOptions(Window<? super Double> plain) {
    Window<? super Double> window = plain.minCount(minCount);
    window = skipNaN ? window.skipNaN() : window;
    if (test == null) {
      return window;
    }
    return window.<Double>where(test);
  }

  Instant timestamp() {
    return Instant.EPOCH.plus(TICK.multipliedBy(lastTimestamp));
  }

  void await(int ticks) {
    now += ticks;
    clock.advanceTimeBy(TICK.multipliedBy(ticks));
  }

  /** Sets the scene for an element that the real window then refuses. */
  void approach(Arrival arrival) {
    await(arrival.pause());
    lastTimestamp = now - arrival.lateness();
  }

  /** Records an element, which the real window is to get next. */
  Entrance enter(Arrival arrival) {
    Entry entry = moveOnTo(arrival);
    List<Double> before = values(held());
    return new Entrance(arrival.value(), before, keep(entry) && counts(entry));
  }

  /**
   * Like {@link #enter}, with a look at the window after it has moved on and before the element is
   * in.
   */
  void record(Arrival arrival, Runnable look) {
    Entry entry = moveOnTo(arrival);
    look.run();
    keep(entry);
  }

  /** Like {@link #enter}, in constant time. */
  void record(Arrival arrival) {
    keep(moveOnTo(arrival));
  }

  /** An oracle for a period that has had these entries. */
  Oracle periodOf(List<Entry> entries) {
    Oracle period = new Oracle(kind, size, minCount, skipNaN);
    period.isPeriod = true;
    period.test = test;
    entries.forEach(
        entry ->
            period.history.add(
                new Entry(entry.value(), kind.roundUp(entry.stamp(), size), entry.stamp())));
    return period;
  }

  /** The time of the element last approached, and the clock's. */
  long time() {
    return kind.isEventTime() ? lastTimestamp : now;
  }

  long now() {
    return now;
  }

  /** What a rate divides by. */
  double coveredSeconds() {
    double tick = TICK.toMillis() / 1000.0;
    long ticks =
        isPeriod ? size : present() - Math.max(kind.roundDown(horizon(), size), startOfRate());
    return Math.max(ticks * tick, Math.min(1, size * tick));
  }

  /** In event time: one gap before the first timestamp, or the whole span if it is alone. */
  private long startOfRate() {
    if (!kind.isEventTime()) {
      return start;
    }
    long first = timestamps.first();
    Long second = timestamps.higher(first);
    return second == null ? Math.min(first, horizon()) : first - (second - first);
  }

  void reset() {
    start = now;
    timestamps.clear();
    history.clear();
    newestTimestamp = Integer.MIN_VALUE;
  }

  /** What a result is about: nothing, while the window is below its minCount. */
  List<Double> contents() {
    return values(entries());
  }

  List<Entry> entries() {
    List<Entry> held = held();
    return held.size() < minCount ? List.of() : held;
  }

  /** All that a time window ever took, in order, if there is a result at all. */
  List<Entry> timeline() {
    return minCount > 1 && entries().isEmpty()
        ? List.of()
        : history.stream()
            .filter(this::counts)
            .sorted(Comparator.comparingLong(Entry::stamp))
            .toList();
  }

  long present() {
    if (kind.endsNow()) {
      return Math.max(newestTimestamp, now);
    }
    return kind.isEventTime() ? newestTimestamp : now;
  }

  long horizon() {
    return isPeriod ? Long.MIN_VALUE : present() - size;
  }

  private Entry moveOnTo(Arrival arrival) {
    approach(arrival);
    if (kind.isEventTime()) {
      judge();
    }
    newestTimestamp = Math.max(newestTimestamp, lastTimestamp);
    return new Entry(
        arrival.value(), kind.roundUp(time(), size), kind.isTimed() ? time() : history.size());
  }

  private boolean keep(Entry entry) {
    if (entry.stamp() <= horizon()) {
      return false;
    }
    timestamps.add(lastTimestamp);
    // A skipped NaN replaces no level.
    return (kind.isHolding() && !counts(entry)) || history.add(entry);
  }

  private boolean counts(Entry entry) {
    return !(skipNaN && entry.value().isNaN()) && (test == null || test.test(entry.value()));
  }

  private List<Entry> held() {
    return kind.contents(history, size, horizon()).filter(this::counts).toList();
  }

  private static List<Double> values(List<Entry> entries) {
    return entries.stream().map(Entry::value).toList();
  }

  @Override
  public String toString() {
    return window() + " after " + history.size() + " elements, holding " + values(held());
  }

  private void judge() {
    long stamp = kind.roundUp(lastTimestamp, size);
    if (stamp > horizon()) {
      trial.taken(kind.roundUp(newestTimestamp, size) <= lastTimestamp - size);
    } else if (kind.endsNow() && stamp <= now - size) {
      trial.interrupt();
    } else if (trial.isLostBy(lastTimestamp)) {
      reset();
    }
  }
}
