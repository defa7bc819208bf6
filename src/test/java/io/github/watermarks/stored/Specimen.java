package io.github.watermarks.stored;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.Distribution;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import reactor.test.scheduler.VirtualTimeScheduler;

/**
 * A statistic over a window, with the stream that its fixture was taken after. Do not change one.
 */
final class Specimen {

  private static final List<Double> QS = List.of(0.5, 0.9);

  final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  private int second;

  /** By the names that they have in the fixture. */
  Map<String, WindowStatistic<Double, ?>> statistics() {
    Map<String, Window<? super Double>> windows = new LinkedHashMap<>();
    Window<Double> events =
        Window.eventTime(
            ofSeconds(8), value -> Instant.ofEpochSecond(second - (second % 5 == 4 ? 3 : 0), 500));
    windows.put("all", Window.all());
    windows.put("count", Window.count(6));
    windows.put("count-skipNaN", Window.count(12).skipNaN().minCount(3));
    windows.put("time", Window.time(ofSeconds(8), clock).minCount(2));
    windows.put("time-sliced", Window.time(ofSeconds(8), clock).resolution(ofSeconds(3)));
    windows.put("event", events);
    windows.put("event-sliced", events.resolution(ofMillis(2500)).minCount(2));

    Map<String, WindowStatistic<Double, ?>> all = new LinkedHashMap<>();
    all.put("ewma/all", Watermarks.ewma(0.25));
    windows.forEach(
        (name, w) ->
            all.put(
                "distinct/" + name, Watermarks.<Double>distinctCount(w, x -> Math.round(x / 3))));
    windows.forEach(
        (name, w) -> {
          all.put("max/" + name, Watermarks.<Double>max(w));
          all.put("min/" + name, Watermarks.<Double>min(w));
          all.put("minMax/" + name, Watermarks.<Double>minMax(w));
          all.put("maxBy/" + name, Watermarks.<Double>max(w, Double::compare));
          all.put("minBy/" + name, Watermarks.<Double>min(w, Double::compare));
          all.put("minMaxBy/" + name, Watermarks.<Double>minMax(w, Double::compare));
          all.put("summary/" + name, Watermarks.<Double>movingSummary(w));
          all.put("squares/" + name, Watermarks.<Double>movingSumOfSquares(w));
          all.put("quantile/" + name, Watermarks.<Double>movingQuantile(w, 0.25));
          all.put("quantiles/" + name, Watermarks.<Double>movingQuantiles(w, QS));
          all.put("approximate/" + name, Watermarks.<Double>approximateQuantiles(w, QS, 0.01));
          all.put(
              "reduce/" + name,
              Watermarks.<Double, String>movingReduce(w, x -> x + ";", String::concat));
          all.put(
              "combine/" + name,
              Watermarks.combine(
                  Watermarks.<Double>max(w),
                  Watermarks.<Double>movingSummary(3),
                  (max, last) -> max - last.sum()));
          if (name.startsWith("time") || name.startsWith("event")) {
            all.put("ewma/" + name, Watermarks.<Double>ewma(w, ofSeconds(2)));
          }
          if (name.equals("time") || name.equals("event")) {
            all.put("timeWeightedMean/" + name, Watermarks.<Double>timeWeightedMean(w));
          }
        });
    all.putAll(measures(windows, events));
    all.putAll(foldsAndCalendars(windows));
    return all;
  }

  /** Those of the second fixture. */
  private Map<String, WindowStatistic<Double, ?>> measures(
      Map<String, Window<? super Double>> older, Window<Double> events) {
    Map<String, Window<? super Double>> windows = new LinkedHashMap<>(older);
    windows.put("event-now", events.endingNow(clock));
    windows.put("event-now-sliced", events.endingNow(clock).resolution(ofSeconds(3)));

    Map<String, WindowStatistic<Double, ?>> all = new LinkedHashMap<>();
    windows.forEach(
        (name, w) -> {
          all.put("distribution/" + name, Watermarks.<Double>movingDistribution(w, 0.01));
          if (name.startsWith("time") || name.startsWith("event")) {
            all.put("rate/" + name, Watermarks.<Double>rate(w, x -> x));
          }
        });
    Window<Object> levels = Window.time(ofSeconds(8), clock).holding();
    all.put("max/holding", Watermarks.<Double>max(levels));
    all.put(
        "minMax/holding-sliced",
        Watermarks.<Double>minMax(levels.resolution(ofSeconds(3)).minCount(2)));
    all.put("ewma/all-skipNaN", Watermarks.<Double>ewma(Window.all().skipNaN().minCount(3), 0.25));
    all.put(
        "each/count",
        Watermarks.<Double, Integer, Double>each(
            List.of(2, 5), n -> Watermarks.<Double>countMode(n)));
    all.put(
        "distributions/count",
        Watermarks.<Double, Distribution>movingReduce(
            Window.count(4), x -> Distribution.of(0.01, x), Distribution::merge));
    all.put(
        "summaries/count",
        Watermarks.<Double, Summary>movingReduce(
            Window.count(4), x -> new Summary(1, 1, x, x, 0, 0, x, x, 0, x), Summary::merge));
    return all;
  }

  /** Those of the third fixture. */
  private Map<String, WindowStatistic<Double, ?>> foldsAndCalendars(
      Map<String, Window<? super Double>> older) {
    ZoneId zone = ZoneId.of("Europe/Berlin");
    Window<Double> events =
        Window.calendar(
            ChronoUnit.MONTHS,
            zone,
            value -> Instant.ofEpochSecond(second - (second % 5 == 4 ? 3 : 0), 500));
    Map<String, Window<? super Double>> calendars = new LinkedHashMap<>();
    calendars.put(
        "calendar", Window.calendar(ChronoUnit.DAYS, zone, clock).shiftedBy(ofMinutes(-90)));
    calendars.put("calendar-event", events.minCount(2));
    calendars.put("calendar-now", events.endingNow(clock));
    Map<String, Window<? super Double>> windows = new LinkedHashMap<>(older);
    windows.putAll(calendars);
    windows.put("count-where", Window.count(6).where((Double x) -> x > -6));

    Map<String, WindowStatistic<Double, ?>> all = new LinkedHashMap<>();
    windows.forEach(
        (name, w) -> {
          all.put("top/" + name, Watermarks.<Double>top(w, 3));
          all.put("regression/" + name, Watermarks.<Double>movingRegression(w, x -> x, x -> x * x));
          all.put("trend/" + name, Watermarks.<Double>trend(w));
        });
    calendars.forEach(
        (name, w) -> {
          all.put("minMax/" + name, Watermarks.<Double>minMax(w));
          all.put("topBy/" + name, Watermarks.<Double>top(w, 2, Double::compare));
          all.put("distribution/" + name, Watermarks.<Double>movingDistribution(w, 0.01));
          all.put("quantile/" + name, Watermarks.<Double>movingQuantile(w, 0.25));
          all.put("rate/" + name, Watermarks.<Double>rate(w, x -> x));
          all.put("ewma/" + name, Watermarks.<Double>ewma(w, ofSeconds(2)));
          all.put(
              "reduce/" + name,
              Watermarks.<Double, String>movingReduce(w, x -> x + ";", String::concat));
        });
    return all;
  }

  /** A value a second. Where NaN does not stay for good, there is one among them. */
  void play(String name, int count, Consumer<Double> store) {
    for (int i = 0; i < count; i++) {
      clock.advanceTimeBy(ofSeconds(1));
      second++;
      store.accept(
          second == 17 && !name.endsWith("/all") && name.matches("max/.*|.*skipNaN")
              ? Double.NaN
              : second * 7 % 11 - second / 2.0);
    }
  }

  static Tracker<Double, ?> filled(String name) {
    Specimen specimen = new Specimen();
    Tracker<Double, ?> tracker = Tracker.of(specimen.statistics().get(name));
    specimen.play(name, 20, tracker::store);
    return tracker;
  }
}
