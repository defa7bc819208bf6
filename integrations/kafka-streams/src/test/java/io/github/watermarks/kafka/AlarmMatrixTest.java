package io.github.watermarks.kafka;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedAlarm;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Sinks;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The same records go to {@code alarmPerKey} in virtual time, and to a test driver. */
class AlarmMatrixTest {

  private static final Duration SPAN = ofSeconds(20);
  private static final Duration IDLE = ofSeconds(150);

  private record Reading(String key, Tick tick, int arrival) {}

  static Stream<Function<Function<Object, Tick>, WindowStatistic<Object, ? extends Number>>>
      statistics() {
    return Stream.of(
        tick ->
            Watermarks.movingSummary(events(tick), each -> tick.apply(each).price())
                .map(Summary::mean),
        tick ->
            Watermarks.max(events(tick).minCount(2), Comparator.comparing(tick, Tick.BY_PRICE))
                .map(each -> tick.apply(each).price()),
        tick ->
            Watermarks.movingQuantile(
                events(tick).resolution(ofSeconds(5)).skipNaN(),
                0.5,
                each -> tick.apply(each).price()),
        tick -> Watermarks.rate(events(tick)).map(rate -> 201 * rate),
        tick ->
            Watermarks.distinctCount(events(tick), each -> tick.apply(each).price())
                .map(count -> 15 * count),
        tick ->
            Watermarks.timeWeightedMean(events(tick).skipNaN(), each -> tick.apply(each).price()),
        tick ->
            Watermarks.movingSummary(
                    Window.calendar(
                            ChronoUnit.HOURS,
                            ZoneOffset.UTC,
                            (Object each) -> tick.apply(each).time())
                        .shiftedBy(ofMinutes(4))
                        .skipNaN(),
                    each -> tick.apply(each).price())
                .map(Summary::mean),
        tick ->
            Watermarks.combine(
                Watermarks.movingSummary(Window.count(3), each -> tick.apply(each).price()),
                Watermarks.movingSummary(
                    events(tick).where(each -> tick.apply(each).price() > 10),
                    each -> tick.apply(each).price()),
                (last, recent) -> (last.mean() + recent.max()) / 2));
  }

  private static Window<Object> events(Function<Object, Tick> tick) {
    return Window.eventTime(SPAN, each -> tick.apply(each).time()).onIgnored(each -> {});
  }

  private static List<Alarm<? super Number>> rules() {
    return List.of(
        Alarm.above(55.5, 45.5),
        Alarm.above(50.5).firingAfter(ofSeconds(12)).clearingAfter(ofSeconds(7)),
        Alarm.below(40.5).firingAfter(ofSeconds(25)).clearedInSilence(),
        Alarm.silentFor(ofSeconds(45)).clearingAfter(ofSeconds(3)));
  }

  @ParameterizedTest
  @MethodSource("statistics")
  void eachKeyGetsTheEventsOfTheOperator(
      Function<Function<Object, Tick>, WindowStatistic<Object, Number>> statistic) {
    int events = 0;
    for (int seed = 0; seed < 16; seed++) {
      Alarm<? super Number> rule = rules().get(seed % 4);
      boolean retires = seed / 4 % 2 == 1;
      StateOptions options = seed < 8 ? Pipeline.IN_MEMORY : Pipeline.FORGETFUL;
      List<Reading> readings = readings(new Random(seed), true);

      List<Keyed<String, AlarmEvent<Number>>> expected =
          live(readings, statistic.apply(each -> ((Reading) each).tick()), rule, retires);
      List<Keyed<String, AlarmEvent<Number>>> actual =
          onKafka(
              readings,
              statistic.apply(each -> (Tick) each),
              rule,
              retires ? options.idle(IDLE) : options);

      assertThat(byKey(actual)).as("seed %d", seed).isEqualTo(byKey(expected));
      events += expected.size();
    }
    assertThat(events).isGreaterThan(100);
  }

  /** There the operator goes by the clock, and Kafka by the records' timestamps. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void soItDoesOverACountWindow(int seed) {
    List<Reading> readings = readings(new Random(seed), false);
    Function<Function<Object, Tick>, WindowStatistic<Object, Number>> statistic =
        tick ->
            Watermarks.movingSummary(Window.count(3), each -> tick.apply(each).price())
                .map(Summary::mean);
    Alarm<? super Number> rule = rules().get(seed % 4);

    assertThat(
            byKey(
                onKafka(
                    readings,
                    statistic.apply(each -> (Tick) each),
                    rule,
                    seed < 4 ? Pipeline.IN_MEMORY : Pipeline.FORGETFUL)))
        .isNotEmpty()
        .isEqualTo(
            byKey(live(readings, statistic.apply(each -> ((Reading) each).tick()), rule, false)));
  }

  private static List<Keyed<String, AlarmEvent<Number>>> live(
      List<Reading> readings,
      WindowStatistic<Object, Number> statistic,
      Alarm<? super Number> rule,
      boolean retires) {
    VirtualTimeScheduler time = VirtualTimeScheduler.create();
    time.advanceTimeTo(Alarms.START);
    KeyedAlarm<Reading, String, Number> alarm =
        Watermarks.<Reading, String, Number>alarmPerKey(Reading::key, statistic, rule.on(time));
    Sinks.Many<Reading> source = Sinks.many().unicast().onBackpressureBuffer();
    List<Keyed<String, AlarmEvent<Number>>> events = new ArrayList<>();
    source.asFlux().transform(retires ? alarm.retiringAfter(IDLE) : alarm).subscribe(events::add);
    for (Reading reading : readings) {
      time.advanceTimeTo(Alarms.START.plusSeconds(reading.arrival()));
      source.tryEmitNext(reading).orThrow();
    }
    time.advanceTimeBy(ofMinutes(10));
    return events;
  }

  private static List<Keyed<String, AlarmEvent<Number>>> onKafka(
      List<Reading> readings,
      WindowStatistic<Object, Number> statistic,
      Alarm<? super Number> rule,
      StateOptions options) {
    try (Alarms<Number> alarms = new Alarms<>(statistic, rule, options)) {
      int now = 0;
      for (Reading reading : readings) {
        alarms.idle(reading.arrival() - now);
        now = reading.arrival();
        alarms.next(reading.key(), reading.tick());
      }
      alarms.idle(600);
      return alarms.events;
    }
  }

  /** Sums are added in another order after a cache miss. */
  private static Map<String, List<String>> byKey(List<Keyed<String, AlarmEvent<Number>>> events) {
    Map<String, List<String>> byKey = new TreeMap<>();
    for (Keyed<String, AlarmEvent<Number>> each : events) {
      AlarmEvent<Number> event = each.value();
      byKey
          .computeIfAbsent(each.key(), key -> new ArrayList<>())
          .add(
              event.firing()
                  + " "
                  + event.since()
                  + " "
                  + event.at()
                  + " "
                  + event.value().map(Number::floatValue));
    }
    return byKey;
  }

  /**
   * Keys pause and die, and all stall once. In a messy fleet, some clocks are wrong and some
   * readings late.
   */
  private static List<Reading> readings(Random random, boolean isMessy) {
    List<Reading> readings = new ArrayList<>();
    int[] quietUntil = new int[6];
    for (int second = 0; second < 700; second += second == 400 ? 70 : 1) {
      for (int key = 0; key < quietUntil.length; key++) {
        if (second >= quietUntil[key]) {
          quietUntil[key] =
              second + (random.nextInt(40) == 0 ? 30 + random.nextInt(200) : 1 + random.nextInt(7));
          double error =
              !isMessy
                  ? 0
                  : (key == 5 ? 10_800 : 0)
                      - (random.nextInt(8) == 0 ? 30 * random.nextDouble() : 0);
          double value =
              random.nextInt(60) == 0
                  ? Double.NaN
                  : random.nextInt(50) + (second / 60 + key) % 2 * 50;
          readings.add(new Reading("key" + key, Alarms.tick(second + error, value), second));
        }
      }
    }
    return readings;
  }
}
