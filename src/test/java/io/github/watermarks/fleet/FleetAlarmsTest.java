package io.github.watermarks.fleet;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;

/** No device's fault raises or hides another's alarm. */
class FleetAlarmsTest {
  private static final Window<Reading> WINDOW =
      Window.eventTime(ofMinutes(2), Reading::time).onIgnored(reading -> {});

  static Stream<Alarm<? super Double>> rules() {
    return Stream.of(
        Alarm.above(80, 75).firingAfter(ofSeconds(125)),
        Alarm.above(80).clearedInSilence(),
        Alarm.silentFor(ofMinutes(5)));
  }

  @ParameterizedTest
  @MethodSource("rules")
  void aHealthyDeviceGetsTheEventsThatItWouldAlone(Alarm<? super Double> rule) {
    WindowStatistic<Reading, Double> mean =
        Watermarks.movingSummary(WINDOW, Reading::value).map(Summary::mean);
    int compared = 0;
    for (int seed = 0; seed < 25; seed++) {
      Fleet fleet = new Fleet(seed, 20 + 2 * seed, 0.25);
      List<Reading> readings = fleet.readings();
      var together =
          Flux.fromIterable(readings)
              .transform(Watermarks.alarmPerKey(Reading::device, mean, rule))
              .collectMultimap(Keyed::key, Keyed::value)
              .block();

      for (int device : IntStream.range(0, fleet.kinds.size()).filter(fleet::isHealthy).toArray()) {
        Reading afterTheEnd = new Reading(0, device, Fleet.START.plusMillis(2 * Fleet.MILLIS), 0);
        List<AlarmEvent<Double>> alone =
            Flux.fromIterable(readings)
                .filter(each -> each.device() == device)
                .concatWithValues(afterTheEnd)
                .transform(Watermarks.alarm(mean, rule))
                .collectList()
                .block();
        List<AlarmEvent<Double>> got = List.copyOf(together.getOrDefault(device, List.of()));

        // A quiet key is a little behind when the input ends.
        long surely =
            alone.stream()
                .filter(
                    event -> event.at().isBefore(Fleet.START.plusMillis(Fleet.MILLIS - 240_000)))
                .count();
        assertThat(got)
            .as("device %d of seed %d", device, seed)
            .hasSizeGreaterThanOrEqualTo((int) surely)
            .isEqualTo(alone.subList(0, got.size()))
            .allMatch(event -> event.at().isBefore(Fleet.START.plusMillis(Fleet.MILLIS + 60_000)));
        compared += got.size();
      }
      together
          .values()
          .forEach(events -> assertThat(List.copyOf(events)).map(AlarmEvent::at).isSorted());
    }
    assertThat(compared).isGreaterThan(500);
  }
}
