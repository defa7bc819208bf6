package io.github.watermarks.sensors;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import java.io.PrintStream;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import reactor.core.publisher.Flux;

/** Tries the alarm on some readings, and says what it would have done. */
final class Report {
  private static final int MOST_LINES = 200;

  private Report() {}

  /** An export may be sorted by key, or have the newest first, so they are put in order of time. */
  static void print(List<Reading> readings, double limit, double clearAt, PrintStream out) {
    List<Keyed<String, AlarmEvent<Double>>> events =
        Flux.fromIterable(readings)
            .sort(Comparator.comparing(Reading::time))
            .transform(Overheating.above(limit, clearAt))
            .toStream()
            .toList();
    events.stream().limit(MOST_LINES).map(Report::lineOf).forEach(out::println);
    if (events.size() > MOST_LINES) {
      out.printf(Locale.ROOT, "and %,d more%n", events.size() - MOST_LINES);
    }
    out.printf(
        Locale.ROOT,
        "Firings above %s: %,d. Readings: %,d. Keys: %,d.%n",
        limit,
        events.stream().filter(event -> event.value().firing()).count(),
        readings.size(),
        readings.stream().map(Reading::sensor).distinct().count());
  }

  static String lineOf(Keyed<String, AlarmEvent<Double>> keyed) {
    AlarmEvent<Double> event = keyed.value();
    return String.format(
        Locale.ROOT,
        "%s  %s %s, with a mean of %.1f",
        event.at().truncatedTo(ChronoUnit.SECONDS),
        plain(keyed.key()),
        event.firing() ? "fires" : "clears",
        event.value().orElse(Double.NaN));
  }

  /** A terminal would obey control characters. */
  static String plain(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
