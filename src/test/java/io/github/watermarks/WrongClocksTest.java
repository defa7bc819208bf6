package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** The rules of docs/clocks.md, in every way that a window runs. Elements are their timestamps. */
class WrongClocksTest {
  private static final Instant MAY = Instant.parse("2024-05-01T00:00:00Z");

  private final TestClock clock = new TestClock();
  private final List<Instant> ignored = new ArrayList<>();
  private final Window<Instant> hour =
      Window.<Instant>eventTime(ofHours(1), time -> time).onIgnored(ignored::add);

  static Stream<Arguments> stories() {
    Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
    Instant far = now.plus(ofDays(9_000_000));
    return Stream.of(
        story("a timestamp from the future", List.of(1, 1, 2), List.of(MAY, far, MAY)),
        story("one that comes first", List.of(1, 1, 2), List.of(far, MAY, MAY)),
        story(
            "a stream that is all ahead", List.of(1, 2, 1), List.of(far, far, far.plus(ofDays(9)))),
        story(
            "a clock that is set ahead, and corrected",
            List.of(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1),
            List.of(now),
            run(now.plus(ofHours(5)), 11, 1),
            List.of(now)),
        story(
            "a leap that loses its trial",
            List.of(1, 2, 1, 1, 1, 1, 2),
            List.of(MAY, MAY, day(1)),
            run(MAY, 4, 1)),
        story(
            "late elements that do not rise",
            List.of(1, 1, 1, 1, 1, 2),
            List.of(MAY, day(1)),
            run(MAY.plusSeconds(9), 3, -1),
            List.of(day(1))),
        story(
            "a leap that is confirmed",
            List.of(1, 1, 2, 2, 2, 2, 2),
            List.of(MAY, day(1), day(1)),
            run(MAY.plusSeconds(1), 4, 1)),
        story(
            "a clock that goes back into the gap",
            List.of(1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 2),
            List.of(MAY, day(1), day(1)),
            run(MAY.plusSeconds(1), 11, 600)),
        story(
            "one that goes back to 1970",
            List.of(1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 2),
            List.of(MAY, MAY),
            run(Instant.EPOCH, 11, 600)),
        story(
            "a source that is rewound",
            List.of(1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2),
            List.of(MAY, MAY),
            run(day(-9), 11, 600)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("stories")
  void everyWayToRunAWindowDecidesAlike(String name, List<Integer> counts, List<Instant> times) {
    for (Window<Instant> window :
        List.of(hour, Window.<Instant>calendar(ChronoUnit.HOURS, ZoneOffset.UTC, time -> time))) {
      WindowStatistic<Instant, Integer> count = count(window);
      assertThat(Flux.fromIterable(times).transform(count).collectList().block())
          .as("%s", window)
          .isEqualTo(counts);
      assertThat(
              Flux.fromIterable(times)
                  .transform(Watermarks.perKey(time -> "key", count))
                  .map(Keyed::value)
                  .collectList()
                  .block())
          .isEqualTo(counts);

      byte[] saved = Tracker.of(count).snapshot();
      WindowReplica<Instant, Integer> original = replica(count);
      WindowReplica<Instant, Integer> replayed = replica(count);
      for (int i = 0; i < times.size(); i++) {
        Tracker<Instant, Integer> restored = Tracker.of(count);
        restored.restore(saved);
        restored.store(times.get(i));
        saved = restored.snapshot();
        assertThat(restored.value()).contains(counts.get(i));

        original.store(times.get(i));
        replayed.replay(times.get(i), original.receipt());
        assertThat(replayed.snapshot()).isEqualTo(original.snapshot()).isEqualTo(saved);
      }
    }
  }

  @Test
  void aLeapThatLosesItsTrialIsToldAsIgnoredAndNoPeriodComesTwice() {
    List<Instant> times = List.of(MAY, MAY, day(1), at(10), at(3600), at(3601), at(3602));

    assertThat(periods(Flux.fromIterable(times), hour))
        .containsExactly(Map.entry(MAY, 2), Map.entry(at(3600), 2));
    assertThat(ignored).containsExactly(at(10), at(3600), day(1));
  }

  @Test
  void periodsThatWereAheadComeAgainWhenTheirTimeDoes() {
    Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
    Instant later = now.plus(ofHours(5));
    Flux<Instant> times =
        Flux.concat(Flux.just(later, later, now), Flux.fromIterable(run(now, 31, 600)));

    assertThat(periods(times, hour))
        .hasSize(7)
        .startsWith(Map.entry(later, 2))
        .endsWith(Map.entry(later, 1));
    assertThat(ignored).isEmpty();
  }

  @Test
  void underEndingNowAFirstElementDaysAheadCostsNoOther() {
    Instant start = wall();
    Flux<Instant> times = Flux.just(start.plus(ofDays(2)), start, start.plusSeconds(1));

    assertThat(periods(times, hour.endingNow(clock))).containsExactly(Map.entry(start, 2));
    assertThat(ignored).containsExactly(start.plus(ofDays(2)));
  }

  @Test
  void whatIsOutsideByTheClockStartsNothingAfresh() {
    Tracker<Instant, Integer> tracker = Tracker.of(count(hour.endingNow(clock)));
    tracker.store(wall());

    run(wall().minus(ofDays(800)), 30, 600).forEach(tracker::store);

    assertThat(ignored).hasSize(30);
    assertThat(tracker.value()).contains(1);
  }

  @Test
  void maxAheadGoesByTheClockOfEndingNow() {
    Tracker<Instant, Integer> tracker =
        Tracker.of(count(hour.maxAhead(ofSeconds(5)).endingNow(clock)));

    run(wall(), 2, 6).forEach(tracker::store);

    assertThat(ignored).containsExactly(wall().plusSeconds(6));
  }

  @Test
  void anIgnoredElementIsNoActivityOfItsKey() {
    WindowStatistic<Instant, Integer> count = count(hour.endingNow(clock));
    KeyedTracker<String, Instant, Integer> tracker = KeyedTracker.of(count, 9, ofSeconds(10));
    Sinks.Many<Instant> source = Sinks.many().unicast().onBackpressureBuffer();
    List<Optional<Integer>> live = new ArrayList<>();
    source
        .asFlux()
        .transform(Watermarks.livePerKey(time -> "a", count, 9, ofSeconds(10)))
        .subscribe(change -> live.add(change.value()));

    for (Instant time : List.of(wall(), MAY)) {
      tracker.store("a", time);
      source.tryEmitNext(time);
      clock.advance(ofSeconds(6));
    }

    assertThat(tracker.value("a")).isEmpty();
    assertThat(live).containsExactly(Optional.of(1), Optional.empty());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHostClockThatWasYearsAheadFreezesNothing(boolean restarts) {
    Window<Instant> byTimestamp = Window.calendar(ChronoUnit.DAYS, ZoneOffset.UTC, time -> time);
    for (Window<? super Instant> window :
        List.<Window<? super Instant>>of(
            Window.calendar(ChronoUnit.DAYS, ZoneOffset.UTC, clock),
            byTimestamp.endingNow(clock),
            hour.endingNow(clock))) {
      Tracker<Instant, Integer> tracker = Tracker.of(count(window));
      KeyedTracker<String, Instant, Integer> keyed = KeyedTracker.of(count(window));
      clock.shiftWallClock(ofDays(3650));
      tracker.store(wall());
      keyed.store("a", wall());
      List<byte[]> saved = List.of(tracker.snapshot(), keyed.snapshot());
      clock.shiftWallClock(Duration.ZERO);
      if (restarts) {
        tracker.restore(saved.get(0));
        keyed.restore(saved.get(1));
      }

      assertThat(List.of(tracker.value(), keyed.value("a")))
          .as("%s", window)
          .containsOnly(Optional.empty());
      tracker.store(wall());
      keyed.store("a", wall());
      assertThat(List.of(tracker.value(), keyed.value("a"))).containsOnly(Optional.of(1));
      clock.advance(ofDays(1));
      assertThat(List.of(tracker.value(), keyed.value("a"))).containsOnly(Optional.empty());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {30, -29, 1440, -1440})
  void aCalendarRateStaysTrueWhenTheClockIsSet(int minutes) {
    WindowStatistic<Instant, Double> rate =
        Watermarks.rate(Window.calendar(ChronoUnit.DAYS, ZoneOffset.UTC, clock));
    Tracker<Instant, Double> tracker = Tracker.of(rate);
    for (int second = 0; second < 2400; second++) {
      clock.shiftWallClock(ofMinutes(second < 1800 ? 0 : minutes));
      tracker.store(MAY);
      clock.advance(ofSeconds(1));
    }
    byte[] saved = tracker.snapshot();

    assertThat(tracker.value()).contains(1.0);
    tracker.restore(saved);
    assertThat(tracker.value()).contains(1.0);
  }

  @Test
  void aKeyThatComesAfterAStepCoversTheTimeThatHasReallyPassed() {
    KeyedTracker<String, Instant, Double> tracker =
        KeyedTracker.of(Watermarks.rate(Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, clock)));
    clock.advance(ofHours(1));
    tracker.store("old", MAY);
    clock.advance(ofSeconds(100));
    clock.shiftWallClock(ofMinutes(30));

    tracker.store("new", MAY);

    assertThat(tracker.values()).containsOnly(Map.entry("old", 0.01), Map.entry("new", 0.01));
  }

  @Test
  void aCalendarRateThatIsRestoredInTheNextPeriodCoversAllOfThat() {
    WindowStatistic<Instant, Double> rate =
        Watermarks.rate(Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, clock));
    Tracker<Instant, Double> first = Tracker.of(rate);
    clock.advance(ofMinutes(59));
    first.store(MAY);
    byte[] saved = first.snapshot();
    clock.advance(ofMinutes(11));

    Tracker<Instant, Double> second = Tracker.of(rate);
    second.restore(saved);
    run(MAY, 6, 1).forEach(second::store);

    assertThat(second.value()).contains(0.01);
  }

  @Test
  void theGraceIsTwiceTheGreatestLateness() {
    List<Instant> starts = new ArrayList<>();
    Sinks.Many<Instant> source = Sinks.many().unicast().onBackpressureBuffer();
    source
        .asFlux()
        .transform(Watermarks.tumbling(count(hour)))
        .subscribe(row -> starts.add(row.start()));

    List.of(at(3590), at(3600)).forEach(source::tryEmitNext);
    assertThat(starts).containsExactly(MAY);
    List.of(at(3595), at(7209), at(7199)).forEach(source::tryEmitNext);
    assertThat(starts).containsExactly(MAY);
    source.tryEmitNext(at(7220));
    assertThat(starts).containsExactly(MAY, at(3600));
    assertThat(ignored).containsExactly(at(3595));
  }

  private Instant wall() {
    return Instant.ofEpochMilli(clock.now(MILLISECONDS));
  }

  private static List<Map.Entry<Instant, Integer>> periods(
      Flux<Instant> times, Window<Instant> window) {
    return times
        .transform(Watermarks.tumbling(count(window)))
        .map(row -> Map.entry(row.start(), row.value()))
        .collectList()
        .block();
  }

  private static WindowStatistic<Instant, Integer> count(Window<? super Instant> window) {
    return Watermarks.movingReduce(window, time -> 1, Integer::sum);
  }

  private static WindowReplica<Instant, Integer> replica(WindowStatistic<Instant, Integer> count) {
    return WindowReplica.of(count, time -> new byte[0], bytes -> MAY);
  }

  @SafeVarargs
  private static Arguments story(String name, List<Integer> counts, List<Instant>... parts) {
    List<Instant> times = new ArrayList<>();
    for (List<Instant> part : parts) {
      times.addAll(part);
    }
    return Arguments.of(name, counts, times);
  }

  private static List<Instant> run(Instant first, int count, long seconds) {
    return IntStream.range(0, count).mapToObj(i -> first.plusSeconds(i * seconds)).toList();
  }

  private static Instant at(long second) {
    return MAY.plusSeconds(second);
  }

  private static Instant day(int day) {
    return MAY.plus(ofDays(day));
  }
}
