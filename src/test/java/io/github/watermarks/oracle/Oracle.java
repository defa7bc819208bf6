package io.github.watermarks.oracle;

import io.github.watermarks.Window;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Remembers every element and works a window out anew each time. It drives the clock too. */
final class Oracle {

  static final Duration TICK = Duration.ofMillis(300);

  record Entry(Double value, long arrived, long timestamp) {}

  /**
   * What an element met.
   *
   * @param before what it competes with for a new high
   * @param inside false if it came too late for the window
   */
  record Entrance(Double element, List<Double> before, boolean inside) {}

  final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  private final WindowKind kind;
  private final int size;
  private final int minCount;
  private final List<Entry> history = new ArrayList<>();
  private long now;
  private long lastTimestamp;
  private long newestTimestamp = Integer.MIN_VALUE;

  Oracle(WindowKind kind, int size, int minCount) {
    this.kind = kind;
    this.size = size;
    this.minCount = minCount;
  }

  /** The real window that this oracle stands for. */
  Window<? super Double> window() {
    return kind.create(size, clock, element -> Instant.EPOCH.plus(TICK.multipliedBy(lastTimestamp)))
        .minCount(minCount);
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
    approach(arrival);
    newestTimestamp = Math.max(newestTimestamp, lastTimestamp);
    List<Double> before = held();
    history.add(new Entry(arrival.value(), now, lastTimestamp));
    boolean inside = kind != WindowKind.EVENT_TIME || lastTimestamp > newestTimestamp - size;
    return new Entrance(arrival.value(), before, inside);
  }

  void reset() {
    history.clear();
    newestTimestamp = Integer.MIN_VALUE;
  }

  /** What a result is about: nothing, while the window is below its minCount. */
  List<Double> contents() {
    List<Double> held = held();
    return held.size() < minCount ? List.of() : held;
  }

  private List<Double> held() {
    return kind.contents(history, size, now, newestTimestamp);
  }

  @Override
  public String toString() {
    return window() + " after " + history.size() + " elements, holding " + held();
  }
}
