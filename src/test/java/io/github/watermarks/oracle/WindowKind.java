package io.github.watermarks.oracle;

import io.github.watermarks.Window;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.scheduler.Scheduler;

/** The windows of the matrix. A new one says here how it is made, and what it holds. */
enum WindowKind {
  ALL,
  COUNT,
  TIME,
  EVENT_TIME;

  Window<? super Double> create(int size, Scheduler clock, Function<Double, Instant> timestamp) {
    return switch (this) {
      case ALL -> Window.all();
      case COUNT -> Window.count(size);
      case TIME -> Window.time(Oracle.TICK.multipliedBy(size), clock);
      case EVENT_TIME -> Window.eventTime(Oracle.TICK.multipliedBy(size), timestamp);
    };
  }

  /** The contents at time {@code now}, oldest first, worked out from the whole history. */
  List<Double> contents(List<Oracle.Entry> history, int size, long now, long newestTimestamp) {
    Stream<Oracle.Entry> entries = history.stream();
    Stream<Oracle.Entry> held =
        switch (this) {
          case ALL -> entries;
          case COUNT -> entries.skip(Math.max(0, history.size() - size));
          case TIME -> entries.filter(entry -> entry.arrived() > now - size);
          case EVENT_TIME ->
              entries
                  .filter(entry -> entry.timestamp() > newestTimestamp - size)
                  .sorted(Comparator.comparingLong(Oracle.Entry::timestamp));
        };
    return held.map(Oracle.Entry::value).toList();
  }
}
