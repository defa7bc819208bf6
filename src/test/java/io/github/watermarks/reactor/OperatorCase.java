package io.github.watermarks.reactor;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.Alarm;
import io.github.watermarks.Summary;
import io.github.watermarks.TestClock;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/**
 * An operator of the checklist.
 *
 * @param heldBack how many results wait for an element that closes their period. An error drops
 *     them.
 */
record OperatorCase(
    String name, Function<Flux<Reading>, ? extends Flux<?>> operator, Demand demand, int heldBack) {
  /** What it does about a slow subscriber. */
  enum Demand {
    PASSES_ON,
    HOLDS_BACK,
    LATEST_RESULT,
    LATEST_EVENTS
  }

  boolean live() {
    return demand == Demand.LATEST_RESULT;
  }

  int prefetch() {
    return demand == Demand.PASSES_ON ? 0 : demand == Demand.HOLDS_BACK ? 256 : Integer.MAX_VALUE;
  }

  /** Each operator over each window. A new one of either joins the checklist here. */
  static List<OperatorCase> all(int minCount) {
    Comparator<Reading> order = Comparator.comparingDouble(Reading::read);
    Stream<Window<? super Reading>> windows =
        Stream.of(
            Window.all(),
            Window.count(10),
            Window.count(10).where((Reading reading) -> reading.read() > 0),
            Window.calendar(ChronoUnit.YEARS, ZoneOffset.UTC, Reading::time),
            Window.time(ofDays(1)),
            Window.eventTime(ofDays(1), Reading::time),
            Window.time(ofDays(1)).resolution(ofHours(1)),
            Window.eventTime(ofDays(1), Reading::time).resolution(ofSeconds(2)).skipNaN(),
            Window.eventTime(ofDays(36_500), Reading::time).endingNow());
    List<OperatorCase> cases = new ArrayList<>();
    for (Window<? super Reading> plain : windows.toList()) {
      Window<? super Reading> window = plain.minCount(minCount);
      WindowStatistic<Reading, Reading> max = Watermarks.max(window, order);
      WindowStatistic<Reading, Summary> summary = Watermarks.movingSummary(window, Reading::read);
      cases.add(of(max));
      cases.add(of(Watermarks.min(window, order)));
      cases.add(of(Watermarks.minMax(window, order)));
      cases.add(of(Watermarks.newHigh(window, order)));
      cases.add(of(Watermarks.newLow(window, order.reversed())));
      cases.add(of(summary));
      cases.add(of(Watermarks.movingSumOfSquares(window, Reading::read)));
      cases.add(of(Watermarks.movingQuantile(window, 0.5, Reading::read)));
      cases.add(of(Watermarks.movingQuantiles(window, List.of(0.5, 1.0), Reading::read)));
      cases.add(
          of(Watermarks.approximateQuantiles(window, List.of(0.5, 1.0), 0.01, Reading::read)));
      cases.add(of(Watermarks.<Reading, Double>movingReduce(window, Reading::read, Double::sum)));
      WindowStatistic<Reading, Object> both = Watermarks.combine(max, summary, List::of);
      cases.add(of(both));
      cases.add(live(both));
      cases.add(of(Watermarks.movingDistribution(window, 0.01, Reading::read)));
      cases.add(of(Watermarks.<Reading, Integer, Reading>each(List.of(1, 2), label -> max)));
      cases.add(of(Watermarks.<Reading, Summary>withElement(summary)));
      cases.add(of(Watermarks.<Reading, String, Reading>perKey(reading -> "key", max)));
      cases.add(of(Watermarks.top(window, 2, order)));
      cases.add(of(summary.<Reading, Double>map(Summary::sum)));
      cases.add(
          of(
              Watermarks.<Reading, Double>combine(
                  List.of(max, summary), got -> got.of(summary).sum())));
      cases.add(
          new OperatorCase(
              "livePerKey(" + max + ")",
              Watermarks.<Reading, String, Reading>livePerKey(reading -> "key", max),
              Demand.LATEST_RESULT,
              0));
      cases.add(live(max));
      cases.add(of(Watermarks.<Reading>distinctCount(window, Reading::read)));
      cases.add(
          new OperatorCase(
              "topKeys(" + max + ")",
              Watermarks.<Reading, String, Reading>topKeys(
                  reading -> "key", max, 2, Comparator.comparingDouble(Reading::value)),
              Demand.LATEST_RESULT,
              0));
      cases.add(live(summary));
    }
    Window<Reading> events = Window.eventTime(ofDays(1), Reading::time).minCount(minCount);
    // A line needs two points, so it joins beside a statistic that has a result for the first.
    List<WindowStatistic<? super Reading, ?>> lines =
        List.of(
            Watermarks.rate(events),
            Watermarks.trend(events, Reading::read),
            Watermarks.movingRegression(events, Reading::value, Reading::read));
    cases.add(
        of(
            Watermarks.<Reading, Integer, Object>each(
                List.of(0, 1, 2), i -> lines.get(i).<Reading, Object>map(result -> result))));
    cases.add(of(Watermarks.timeWeightedMean(events, Reading::read)));
    cases.add(of(Watermarks.ewma(events, ofSeconds(5), Reading::read)));
    cases.add(live(Watermarks.ewma(events, ofSeconds(5), Reading::read)));
    cases.add(of(Watermarks.rate(events, reading -> reading.read() * reading.read())));
    cases.add(of(Watermarks.ewma(Window.all().minCount(minCount), 0.5, Reading::read)));
    WindowStatistic<Reading, Reading> peak =
        Watermarks.max(Window.time(ofDays(1)).holding().minCount(minCount), order);
    cases.add(of(peak));
    cases.add(live(peak));
    if (minCount == 1) {
      cases.add(of(Watermarks.ewma(0.5, Reading::read)));
    }
    return cases;
  }

  /** With a period for each reading. They hold a result back until the next one closes it. */
  static List<OperatorCase> tumbling() {
    WindowStatistic<Reading, Summary> each =
        Watermarks.movingSummary(Window.eventTime(ofSeconds(1), Reading::time), Reading::read);
    return Stream.<Function<Flux<Reading>, ? extends Flux<?>>>of(
            Watermarks.<Reading, Summary>tumbling(each),
            Watermarks.<Reading, Summary>everyPeriod(each),
            Watermarks.<Reading, String, Summary>tumblingPerKey(reading -> "key", each))
        .map(operator -> new OperatorCase(operator.toString(), operator, Demand.HOLDS_BACK, 1))
        .toList();
  }

  /** Each reading changes them. Their clock stands still, so that their events repeat. */
  static List<OperatorCase> alarms() {
    Alarm<Double> odd = Alarm.<Double>when(value -> value % 2 == 1).on(new TestClock());
    List<OperatorCase> cases = new ArrayList<>();
    for (Window<? super Reading> window :
        List.<Window<? super Reading>>of(
            Window.count(1), Window.eventTime(ofSeconds(1), Reading::time))) {
      WindowStatistic<Reading, Double> last = Watermarks.movingQuantile(window, 1, Reading::read);
      Demand demand = cases.isEmpty() ? Demand.LATEST_EVENTS : Demand.HOLDS_BACK;
      cases.add(
          new OperatorCase(
              "alarm(" + last + ")", Watermarks.<Reading, Double>alarm(last, odd), demand, 0));
      cases.add(
          new OperatorCase(
              "alarmPerKey(" + last + ")",
              Watermarks.<Reading, String, Double>alarmPerKey(reading -> "key", last, odd),
              demand,
              0));
    }
    return cases;
  }

  private static <R> OperatorCase live(WindowStatistic<Reading, R> statistic) {
    return new OperatorCase(
        "live(" + statistic + ")", Watermarks.<Reading, R>live(statistic), Demand.LATEST_RESULT, 0);
  }

  static OperatorCase of(Function<Flux<Reading>, ? extends Flux<?>> operator) {
    return new OperatorCase(operator.toString(), operator, Demand.PASSES_ON, 0);
  }

  Flux<Object> on(Publisher<Reading> source) {
    return Flux.from(source).transform(flux -> operator.apply(flux).cast(Object.class));
  }

  /** With nothing between the operator and its subscriber. */
  Flux<?> bare(Publisher<Reading> source) {
    return operator.apply(Flux.from(source));
  }

  List<Object> results(Publisher<Reading> source) {
    return on(source).collectList().block();
  }

  @Override
  public String toString() {
    return name;
  }
}
