package io.github.watermarks;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;

class TopKeysTest {
  private record Reading(int sensor, Instant time, double value) {}

  private final TestClock clock = new TestClock();
  private final Sinks.Many<Reading> source = Sinks.many().multicast().directBestEffort();

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 40})
  void theListIsThatOfSortingAllKeysAndComesOnlyWhenItChanges(int k) {
    Random random = new Random(k);
    WindowStatistic<Reading, Double> mean =
        Watermarks.movingSummary(Window.time(ofSeconds(20), clock), Reading::value)
            .map(Summary::mean);
    KeyedTracker<Integer, Reading, Double> all = KeyedTracker.of(mean);
    List<List<Keyed<Integer, Double>>> lists = new ArrayList<>(List.of(List.of()));
    source.asFlux().transform(Watermarks.topKeys(Reading::sensor, mean, k)).subscribe(lists::add);

    for (int i = 0; i < 20_000; i++) {
      Reading reading =
          new Reading(
              random.nextInt(60),
              Instant.EPOCH,
              random.nextInt(50) == 0 ? Double.NaN : random.nextInt(9));
      all.store(reading.sensor(), reading);
      source.tryEmitNext(reading);
      clock.advance(ofMillis(random.nextInt(random.nextInt(500) == 0 ? 40_000 : 400)));

      Map<Integer, Double> results = all.values();
      List<Keyed<Integer, Double>> latest = lists.get(lists.size() - 1);
      assertThat(latest)
          .allMatch(each -> each.value().equals(results.get(each.key())))
          .doesNotHaveDuplicates()
          .map(Keyed::value)
          .isEqualTo(
              results.values().stream()
                  .filter(x -> !x.isNaN())
                  .sorted(Comparator.reverseOrder())
                  .limit(k)
                  .toList());
    }
    assertThat(IntStream.range(1, lists.size()))
        .noneMatch(i -> lists.get(i).equals(lists.get(i - 1)));
    assertThat(clock.mostPending()).isOne();
  }

  @Test
  void manyKeysThatFallAtOnceGiveOneList() {
    List<Integer> sizes = new ArrayList<>();
    Flux.range(0, 5000)
        .concatWith(Flux.never())
        .transform(
            Watermarks.topKeys(
                key -> key,
                Watermarks.<Integer>timeMode(ofSeconds(1), clock),
                2,
                Comparator.reverseOrder()))
        .subscribe(list -> sizes.add(list.size()));

    clock.advance(ofSeconds(1));

    assertThat(sizes).containsExactly(1, 2, 0);
  }

  @Test
  void inEventTimeAFastClockPushesNobodyOutAndADeadKeyFalls() {
    Instant start = Instant.parse("2024-05-01T00:00:00Z");
    Flux<Reading> readings =
        Flux.range(0, 3000)
            .map(i -> new Reading(i % 5, start.plusSeconds(i + (i % 5 == 1 ? 10_800 : 0)), i % 5))
            .filter(each -> each.sensor() != 4 || each.time().isBefore(start.plusSeconds(2700)));
    WindowStatistic<Reading, Double> max =
        Watermarks.movingQuantile(Window.eventTime(ofMinutes(1), Reading::time), 1, Reading::value);

    StepVerifier.create(
            readings
                .transform(Watermarks.topKeys(Reading::sensor, max, 9))
                .map(list -> list.stream().map(Keyed::key).toList())
                .skip(4))
        .expectNext(List.of(4, 3, 2, 1, 0))
        .expectNext(List.of(3, 2, 1, 0))
        .verifyComplete();
  }

  @Test
  void aResultThatTheOrderRefusesFailsItsElementAndHasNoPlace() {
    Comparator<Integer> picky = (a, b) -> Integer.compare(100 / b, 100 / a);
    List<String> failures = new ArrayList<>();

    StepVerifier.create(
            Flux.just(1, 0, 2)
                .transform(
                    Watermarks.topKeys(key -> key, Watermarks.<Integer>countMode(1), 3, picky))
                .onErrorContinue(
                    (error, key) -> failures.add(error.getSuppressed()[0].getMessage()))
                .map(List::size))
        .expectNext(1, 2)
        .verifyComplete();
    assertThat(failures).containsExactly("for the key 0");
  }
}
