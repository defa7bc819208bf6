package io.github.watermarks.alarm;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedAlarm;
import io.github.watermarks.Rounded;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.alarm.Played.Reading;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.scheduler.VirtualTimeScheduler;

/** A replay in event time gives the events of a live run, for every rule, option and window. */
class ReplayTest {
  private static final Duration SPAN = ofMillis(60_500);

  /** The same window by timestamps, and by arrival if it has such a twin. */
  enum Kind {
    SLIDING,
    SKIPPING,
    AT_LEAST_TWO,
    SLICED,
    CALENDAR;

    Window<? super Reading> on(Scheduler clock) {
      if (this == CALENDAR) {
        return clock == null
            ? Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, Reading::time)
            : Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, clock);
      }
      Window<? super Reading> plain =
          clock == null ? Window.eventTime(SPAN, Reading::time) : Window.time(SPAN, clock);
      return switch (this) {
        case SKIPPING -> plain.skipNaN();
        case AT_LEAST_TWO -> plain.minCount(2);
        case SLICED -> plain.resolution(ofSeconds(7));
        default -> plain;
      };
    }
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void aReplayGivesTheEventsOfALiveRun(Kind kind) {
    Random random = new Random(47);
    int events = 0;
    for (int round = 0; round < 250; round++) {
      int statistic = random.nextInt(kind == Kind.SLICED || kind == Kind.CALENDAR ? 5 : 6);
      Alarm<? super Double> rule = rule(random);
      Duration retiring = random.nextInt(3) == 0 ? ofMillis(400_250) : ofDays(99_999);
      List<Reading> readings = readings(random, 1 + random.nextInt(5));
      BiFunction<Scheduler, Scheduler, KeyedAlarm<Reading, Integer, Double>> alarm =
          (ofWindow, ofRule) ->
              Watermarks.alarmPerKey(
                      Reading::sensor, statistic(statistic, kind.on(ofWindow)), rule.on(ofRule))
                  .retiringAfter(retiring);

      var replayed =
          byKey(
              Flux.fromIterable(readings)
                  .transform(alarm.apply(null, VirtualTimeScheduler.create()))
                  .collectList()
                  .block());

      String what =
          "round "
              + round
              + ": "
              + alarm.apply(null, Schedulers.immediate())
              + ", "
              + rule
              + ", "
              + retiring;
      assertThat(
              byKey(
                  new Played<>(clock -> alarm.apply(null, clock))
                      .send(readings)
                      .after(Duration.ZERO)))
          .as(what)
          .containsExactlyElementsOf(replayed);
      // A rate by arrival knows its start, where one by timestamps has to guess.
      if (statistic != 4) {
        assertThat(
                byKey(
                    new Played<>(clock -> alarm.apply(clock, clock))
                        .send(readings)
                        .after(Duration.ZERO)))
            .as("by arrival, " + what)
            .containsExactlyElementsOf(replayed);
      }
      events += replayed.size();
    }
    assertThat(events).isGreaterThan(1500);
  }

  private static WindowStatistic<Reading, Double> statistic(
      int which, Window<? super Reading> window) {
    return switch (which) {
      case 0 -> Watermarks.movingSummary(window, Reading::value).map(Summary::mean);
      case 1 ->
          Watermarks.max(window, Comparator.comparingDouble(Reading::value)).map(Reading::value);
      case 2 -> Watermarks.movingQuantile(window, 0.5, Reading::value);
      case 3 -> Watermarks.<Reading, Double>movingReduce(window, Reading::value, Double::max);
      case 4 -> Watermarks.<Reading>rate(window).map(perSecond -> 100 * perSecond);
      default ->
          Watermarks.timeWeightedMean(window, Reading::value)
              .map(mean -> Math.rint(mean * 1000) / 1000);
    };
  }

  private static Alarm<? super Double> rule(Random random) {
    Alarm<? super Double> plain =
        switch (random.nextInt(4)) {
          case 0 -> Alarm.above(6, 4);
          case 1 -> Alarm.below(3);
          case 2 -> Alarm.when((Double x) -> x.isNaN() || x > 7, x -> x < 5);
          default -> Alarm.silentFor(ofMillis(100_250));
        };
    Alarm<? super Double> timed =
        plain
            .firingAfter(ofMillis(random.nextInt(3) * 30_250L))
            .clearingAfter(ofMillis(random.nextInt(3) * 70_125L));
    return random.nextInt(3) == 0 ? timed.clearedInSilence() : timed;
  }

  /** No expiry falls on a timestamp. All sensors end together, so that both runs end there. */
  private static List<Reading> readings(Random random, int sensors) {
    List<Reading> readings = new ArrayList<>();
    for (int sensor = 0; sensor < sensors; sensor++) {
      int usual = 2 + random.nextInt(90);
      for (long second = random.nextInt(100);
          second < 7000;
          second += 1 + random.nextInt(random.nextInt(20) == 0 ? 900 : usual)) {
        double value =
            random.nextInt(30) == 0 ? Double.NaN : (second / 300 % 2 * 5 + random.nextInt(5));
        readings.add(new Reading(sensor, Played.START.plusSeconds(second).plusMillis(1), value));
      }
      readings.add(new Reading(sensor, Played.START.plusSeconds(8000).plusMillis(1), 5));
    }
    readings.sort(Comparator.comparing(Reading::time));
    return readings;
  }

  /** Those of each key in their order. The wall clock counts only milliseconds. */
  private static List<String> byKey(List<Keyed<Integer, AlarmEvent<Double>>> events) {
    return events.stream()
        .sorted(Comparator.comparing(Keyed::key))
        .map(
            each ->
                "%d %b %d %d %s"
                    .formatted(
                        each.key(),
                        each.value().firing(),
                        millis(each.value().since()),
                        millis(each.value().at()),
                        Rounded.text(each.value().value())))
        .toList();
  }

  private static long millis(Instant time) {
    return Duration.between(Played.START, time).toMillis();
  }
}
