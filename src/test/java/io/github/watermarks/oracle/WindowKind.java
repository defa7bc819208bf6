package io.github.watermarks.oracle;

import io.github.watermarks.Window;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import reactor.core.scheduler.Scheduler;

/** The windows of the matrix. A new one says here how it is made, and what it holds. */
enum WindowKind {
  ALL,
  COUNT,
  TIME,
  SLICED_TIME,
  EVENT_TIME,
  SLICED_EVENT_TIME,
  HOLDING,
  SLICED_HOLDING,
  ENDING_NOW,
  SLICED_ENDING_NOW;

  boolean isTimed() {
    return this != ALL && this != COUNT;
  }

  boolean isEventTime() {
    return this == EVENT_TIME || this == SLICED_EVENT_TIME || endsNow();
  }

  boolean endsNow() {
    return this == ENDING_NOW || this == SLICED_ENDING_NOW;
  }

  boolean isHolding() {
    return this == HOLDING || this == SLICED_HOLDING;
  }

  boolean isSliced() {
    return name().startsWith("SLICED");
  }

  Window<? super Double> create(int size, Scheduler clock, Function<Double, Instant> timestamp) {
    Duration span = Oracle.TICK.multipliedBy(size);
    Window<? super Double> window =
        switch (this) {
          case ALL -> Window.all();
          case COUNT -> Window.count(size);
          case TIME, SLICED_TIME -> Window.time(span, clock);
          case EVENT_TIME, SLICED_EVENT_TIME -> Window.eventTime(span, timestamp);
          case HOLDING, SLICED_HOLDING -> Window.time(span, clock).holding();
          case ENDING_NOW, SLICED_ENDING_NOW -> Window.eventTime(span, timestamp).endingNow(clock);
        };
    return isSliced() ? window.resolution(Oracle.TICK.multipliedBy(step(size))) : window;
  }

  long roundUp(long time, int size) {
    return isSliced() ? time + Math.floorMod(-time, step(size)) : time;
  }

  long roundDown(long time, int size) {
    return -roundUp(-time, size);
  }

  /** The contents, oldest first, worked out from the whole history. */
  Stream<Oracle.Entry> contents(List<Oracle.Entry> history, int size, long horizon) {
    if (!isTimed()) {
      return history.stream().skip(this == ALL ? 0 : Math.max(0, history.size() - size));
    }
    if (isHolding()) {
      return IntStream.range(0, history.size())
          .filter(i -> i == history.size() - 1 || history.get(i + 1).stamp() > horizon)
          .mapToObj(history::get);
    }
    return history.stream()
        .filter(entry -> entry.stamp() > horizon)
        .sorted(Comparator.comparingLong(Oracle.Entry::stamp));
  }

  /** One slice for the whole of a small span, and mostly a step that does not divide the span. */
  private static int step(int size) {
    return Math.min(size, size % 2 == 0 ? 3 : 2);
  }
}
