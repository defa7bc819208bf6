package io.github.watermarks.fleet;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.PeriodResult;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;

/** Periods by key, held to what the devices of a messy fleet really measured. */
class FleetPeriodsTest {
  @ParameterizedTest
  @CsvSource({"2, 60", "3, 60", "5, 40", "10, 30", "20, 40", "50, 12", "200, 3", "1000, 1"})
  void eachReadingIsInOneResultOrWasToldAsIgnored(int devices, int seeds) {
    long healthy = 0;
    long lost = 0;
    for (int seed = 0; seed < seeds; seed++) {
      Fleet fleet = new Fleet(seed, devices, 0.25);
      List<Reading> ignored = run(fleet, seed % 3 == 0 ? ofMinutes(10) : ofMinutes(1));
      healthy += fleet.readings().stream().filter(each -> fleet.isHealthy(each.device())).count();
      lost += ignored.stream().filter(each -> fleet.isHealthy(each.device())).count();
    }
    assertThat(lost)
        .as("of %d healthy readings", healthy)
        .isLessThanOrEqualTo(devices >= 20 ? 0 : healthy / 1000);
  }

  @Test
  void aDeadDevicesLastPeriodComesWithinMinutes() {
    for (int seed = 0; seed < 20; seed++) {
      Fleet fleet = new Fleet(seed, 40, 0.25);
      Instant[] present = {Fleet.START};
      Flux.fromIterable(fleet.readings())
          .doOnNext(reading -> present[0] = reading.device() == 0 ? reading.time() : present[0])
          .transform(
              Watermarks.tumblingPerKey(
                  Reading::device,
                  Watermarks.rate(
                      Window.eventTime(ofMinutes(1), Reading::time).onIgnored(reading -> {}))))
          .filter(row -> fleet.kinds.get(row.key()) == Fleet.Kind.DIES)
          .doOnNext(
              row ->
                  assertThat(Duration.between(row.value().end(), present[0]))
                      .isLessThan(ofMinutes(4)))
          .blockLast();
    }
  }

  /** Returns the readings that were ignored. */
  private static List<Reading> run(Fleet fleet, Duration span) {
    List<Reading> ignored = new ArrayList<>();
    Window<Reading> window = Window.eventTime(span, Reading::time).onIgnored(ignored::add);
    WindowStatistic<Reading, List<Reading>> members =
        Watermarks.top(window, 1000, Comparator.comparingInt(Reading::id));
    var rows =
        Flux.fromIterable(fleet.readings())
            .transform(Watermarks.tumblingPerKey(Reading::device, members))
            .collectList()
            .block();

    List<Reading> seen = new ArrayList<>(ignored);
    Set<List<Object>> periods = new HashSet<>();
    for (var row : rows) {
      PeriodResult<List<Reading>> period = row.value();
      assertThat(periods.add(List.of(row.key(), period.start()))).as("new: %s", row).isTrue();
      assertThat(period.value())
          .allMatch(
              each ->
                  each.device() == row.key()
                      && !each.time().isBefore(period.start())
                      && each.time().isBefore(period.end()));
      seen.addAll(period.value());
    }
    assertThat(seen.stream().mapToInt(Reading::id).sorted().toArray())
        .isEqualTo(IntStream.range(0, fleet.readings().size()).toArray());
    return ignored;
  }
}
