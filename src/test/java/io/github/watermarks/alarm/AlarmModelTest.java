package io.github.watermarks.alarm;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.TestClock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Sinks;
import reactor.test.subscriber.TestSubscriber;

/** Every option, against a model that looks back over the whole history at each second. */
class AlarmModelTest {
  private static final int SECONDS = 60;
  private static final List<Optional<Double>> VALUES =
      List.of(
          Optional.empty(),
          Optional.of(1.0),
          Optional.of(5.0),
          Optional.of(7.0),
          Optional.of(9.0),
          Optional.of(Double.NaN));

  private record Sample(int second, Optional<Double> value) {}

  private record Model(
      Predicate<Optional<Double>> fires,
      Predicate<Optional<Double>> clears,
      int firingAfter,
      int clearingAfter,
      boolean kept,
      boolean skipsNaN) {
    List<AlarmEvent<Double>> eventsOf(List<Sample> given) {
      List<Sample> samples =
          given.stream()
              .map(
                  each ->
                      new Sample(each.second(), each.value().filter(x -> !skipsNaN || !x.isNaN())))
              .toList();
      List<AlarmEvent<Double>> events = new ArrayList<>();
      for (int second = 0, seen = 0; second <= SECONDS; second++) {
        check(samples.subList(0, seen), second, events);
        while (seen < samples.size() && samples.get(seen).second() == second) {
          check(samples.subList(0, ++seen), second, events);
        }
      }
      return events;
    }

    private void check(List<Sample> all, int now, List<AlarmEvent<Double>> events) {
      if (kept && !all.isEmpty() && all.get(all.size() - 1).value().isEmpty()) {
        return;
      }
      List<Sample> history =
          all.stream().filter(each -> !kept || each.value().isPresent()).toList();
      boolean firing = events.size() % 2 == 1;
      Predicate<Optional<Double>> callsForChange = firing ? clears.and(fires.negate()) : fires;
      int first = history.size();
      while (first > 0 && callsForChange.test(history.get(first - 1).value())) {
        first--;
      }
      if (first < history.size()
          && now - history.get(first).second() >= (firing ? clearingAfter : firingAfter)) {
        events.add(
            new AlarmEvent<>(
                !firing,
                instant(history.get(first).second()),
                instant(now),
                history.get(history.size() - 1).value()));
      }
    }
  }

  @Test
  void eachKeyFollowsTheModel() {
    Random random = new Random(38);
    int events = 0;
    for (int round = 0; round < 3000; round++) {
      int kind = random.nextInt(5);
      int firingAfter = random.nextInt(4);
      int clearingAfter = random.nextInt(4);
      boolean kept = random.nextBoolean();
      Alarm<? super Double> plain =
          switch (kind) {
            case 0 -> Alarm.above(7, 1);
            case 1 -> Alarm.below(5, 7);
            case 2 -> Alarm.when((Double x) -> x == 5);
            case 3 -> Alarm.when((Double x) -> x >= 7, x -> x <= 7);
            default -> Alarm.silentFor(ofSeconds(2));
          };
      List<DoublePredicate> fires =
          List.of(x -> x > 7, x -> x < 5, x -> x == 5, x -> x >= 7, x -> false);
      List<DoublePredicate> clears =
          List.of(x -> x <= 1, x -> x >= 7, x -> true, x -> x <= 7, x -> true);
      Model model =
          new Model(
              value -> value.map(fires.get(kind)::test).orElse(kind == 4),
              value -> value.map(clears.get(kind)::test).orElse(kind != 4),
              firingAfter + (kind == 4 ? 2 : 0),
              clearingAfter,
              kept && kind != 4,
              kind != 2 && kind != 3);
      Alarm<? super Double> timed =
          plain.firingAfter(ofSeconds(firingAfter)).clearingAfter(ofSeconds(clearingAfter));
      events += compare(kept ? timed : timed.clearedInSilence(), model, random);
    }
    assertThat(events).isGreaterThan(20_000);
  }

  private static int compare(Alarm<? super Double> alarm, Model model, Random random) {
    TestClock clock = new TestClock();
    Sinks.Many<Keyed<Integer, Optional<Double>>> source =
        Sinks.many().multicast().directBestEffort();
    TestSubscriber<Keyed<Integer, AlarmEvent<Double>>> byKey = TestSubscriber.create();
    TestSubscriber<AlarmEvent<Double>> alone = TestSubscriber.create();
    alarm.on(clock).watchKeys(source.asFlux(), Set.of(0, 1)).subscribe(byKey);
    alarm
        .on(clock)
        .watch(source.asFlux().filter(each -> each.key() == 0).map(Keyed::value))
        .subscribe(alone);
    List<List<Sample>> samples =
        Stream.<List<Sample>>generate(
                () -> new ArrayList<>(List.of(new Sample(0, Optional.empty()))))
            .limit(2)
            .toList();
    for (int second = 0; second < SECONDS; second++) {
      while (random.nextBoolean()) {
        int key = random.nextInt(2);
        Optional<Double> value = VALUES.get(random.nextInt(VALUES.size()));
        samples.get(key).add(new Sample(second, value));
        source.tryEmitNext(new Keyed<>(key, value));
      }
      clock.advance(ofSeconds(1));
    }
    source.tryEmitComplete();

    assertThat(alone.getReceivedOnNext()).as("%s", alarm).isEqualTo(model.eventsOf(samples.get(0)));
    for (int key : new int[] {0, 1}) {
      assertThat(byKey.getReceivedOnNext())
          .filteredOn(event -> event.key() == key)
          .map(Keyed::value)
          .isEqualTo(model.eventsOf(samples.get(key)));
    }
    assertThat(clock.mostPending()).isLessThanOrEqualTo(2);
    assertThat(clock.pending()).isZero();
    return byKey.getReceivedOnNext().size();
  }

  private static Instant instant(int second) {
    return Instant.ofEpochSecond(1_800_000_000L + second);
  }
}
