package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import reactor.core.publisher.Flux;
import reactor.test.publisher.TestPublisher;

/** At any instant of virtual time, the last thing a live flow emitted is the oracle's value. */
class LivePropertiesTest {

  @Property(tries = 2000, seed = "20261221")
  void liveFollowsTheOracle(
      @ForAll("oracles") Supplier<Oracle> oracles,
      @ForAll("statistics") Statistic<?> statistic,
      @ForAll("arrivals") List<Arrival> arrivals) {
    Assume.that(statistic.isFor().test(oracles.get().kind));
    checkLive(oracles.get(), statistic, arrivals);
  }

  @Property(tries = 2000, seed = "20261222")
  void changesFollowTheOracleThroughResets(
      @ForAll("oracles") Supplier<Oracle> oracles,
      @ForAll("statistics") Statistic<?> statistic,
      @ForAll("arrivals") List<Arrival> beforeReset,
      @ForAll("arrivals") List<Arrival> afterReset) {
    Assume.that(statistic.isFor().test(oracles.get().kind));
    checkChanges(oracles.get(), statistic, beforeReset, afterReset);
  }

  private static <R> void checkLive(Oracle oracle, Statistic<R> statistic, List<Arrival> arrivals) {
    TestPublisher<Double> source = TestPublisher.create();
    List<Optional<R>> emitted = new ArrayList<>();
    Function<Flux<Double>, Flux<Optional<R>>> live =
        Watermarks.live(statistic.over().apply(oracle.window()));
    source.flux().transform(live).subscribe(emitted::add);

    Consumer<Boolean> check =
        justStored -> verifyEmitted(statistic, last(emitted), oracle, justStored);
    play(oracle, arrivals, source::next, check);
    awaitEachTick(oracle, 12, check);

    assertThat(emitted.stream().limit(1)).allMatch(Optional::isPresent);
    assertNoRepeats(emitted);
  }

  private static <R> void checkChanges(
      Oracle oracle, Statistic<R> statistic, List<Arrival> beforeReset, List<Arrival> afterReset) {
    Tracker<Double, R> tracker = Tracker.of(statistic.over().apply(oracle.window()));
    List<Optional<R>> emitted = new ArrayList<>();
    tracker.changes().subscribe(emitted::add);
    assertThat(emitted).containsExactly(Optional.empty());

    Consumer<Boolean> check =
        justStored -> {
          verifyEmitted(statistic, last(emitted), oracle, justStored);
          statistic.verify(tracker.value().orElse(null), oracle);
        };
    play(oracle, beforeReset, tracker::store, check);
    oracle.reset();
    tracker.reset();
    check.accept(true);
    play(oracle, afterReset, tracker::store, check);
    awaitEachTick(oracle, 12, check);

    assertNoRepeats(emitted);
  }

  /** A result that drifts is exact as an element arrives, and in between may lag by one refresh. */
  private static <R> void verifyEmitted(
      Statistic<R> statistic, R emitted, Oracle oracle, boolean justStored) {
    if (justStored || !statistic.drifts()) {
      statistic.verify(emitted, oracle);
    }
  }

  private static void play(
      Oracle oracle, List<Arrival> arrivals, Consumer<Double> input, Consumer<Boolean> check) {
    for (Arrival arrival : arrivals) {
      awaitEachTick(oracle, arrival.pause(), check);
      oracle.enter(new Arrival(arrival.value(), 0, arrival.lateness()));
      input.accept(arrival.value());
      check.accept(true);
    }
  }

  private static void awaitEachTick(Oracle oracle, int ticks, Consumer<Boolean> check) {
    for (int i = 0; i < ticks; i++) {
      oracle.await(1);
      check.accept(false);
    }
  }

  private static <R> R last(List<Optional<R>> emitted) {
    return emitted.isEmpty() ? null : emitted.get(emitted.size() - 1).orElse(null);
  }

  private static void assertNoRepeats(List<?> emitted) {
    for (int i = 1; i < emitted.size(); i++) {
      assertThat(emitted.get(i)).isNotEqualTo(emitted.get(i - 1));
    }
  }

  @Provide
  Arbitrary<Supplier<Oracle>> oracles() {
    Arbitrary<WindowKind> kinds =
        Arbitraries.oneOf(
            Arbitraries.of(WindowKind.TIME, WindowKind.SLICED_TIME),
            Arbitraries.of(WindowKind.class));
    return Combinators.combine(
            kinds,
            Arbitraries.integers().between(1, 10),
            Arbitraries.of(1, 1, 2, 4),
            Arbitraries.of(false, true))
        .as(
            (kind, size, minCount, skipNaN) ->
                () -> new Oracle(kind, size, Math.min(size, minCount), skipNaN));
  }

  @Provide
  Arbitrary<Statistic<?>> statistics() {
    return Arbitraries.of(Statistic.all());
  }

  @Provide
  Arbitrary<List<Arrival>> arrivals() {
    Arbitrary<Double> values =
        Arbitraries.integers().between(-8, 12).map(i -> i == 12 ? Double.NaN : i / 2.0);
    return Combinators.combine(
            values, Arbitraries.of(0, 1, 1, 2, 3, 11), Arbitraries.of(0, 0, 2, 6))
        .as(Arrival::new)
        .list()
        .ofMaxSize(30);
  }
}
