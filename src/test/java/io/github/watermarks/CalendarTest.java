package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** The clock starts at 08:00 UTC, which is 09:00 in Berlin. */
class CalendarTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final Duration TO_MIDNIGHT = ofHours(15);

  private final TestClock clock = new TestClock();
  private final Window<Object> today = Window.calendar(DAYS, BERLIN, clock);

  @Test
  void liveFlowsGoEmptyAtTheBoundaryOnOneTimer() {
    KeyedHighWaterMark<Integer, Integer> highs = KeyedHighWaterMark.of(today);
    List<Keyed<Integer, Optional<Integer>>> heard = new ArrayList<>();
    highs.changes().subscribe(heard::add);
    IntStream.range(0, 50).forEach(key -> highs.store(key, 7));

    clock.advance(TO_MIDNIGHT.minusMillis(1));
    assertThat(heard).hasSize(50);
    clock.advance(ofMillis(1));

    assertThat(heard).filteredOn(change -> change.value().isEmpty()).hasSize(50);
    assertThat(List.of(clock.mostPending(), clock.pending())).containsExactly(1, 0);
  }

  @Test
  void aJumpPastTheBoundaryIsSeenAtOnceByABusyTrackerAndWithinAMinuteByItsFlow() {
    HighWaterMark<Integer> busy = HighWaterMark.of(today);
    List<Optional<Integer>> heard = new ArrayList<>();
    Flux.just(7)
        .concatWith(Flux.never())
        .transform(Watermarks.live(Watermarks.<Integer>max(today)))
        .subscribe(heard::add);
    IntStream.range(0, 500).forEach(i -> busy.store(500 - i));
    assertThat(busy.value()).contains(500);

    clock.shiftWallClock(ofDays(1));
    assertThat(busy.store(1)).isTrue();
    assertThat(busy.value()).contains(1);
    clock.advance(ofMinutes(1));

    assertThat(heard).containsExactly(Optional.of(7), Optional.empty());
  }

  @Test
  void aClockThatIsSetBackByAnHourReopensNoPeriod() {
    Tracker<Integer, Double> sum =
        Tracker.of(Watermarks.<Integer>movingSummary(today).map(Summary::sum));
    sum.store(1);
    clock.advance(TO_MIDNIGHT);
    sum.store(2);
    clock.shiftWallClock(ofHours(-1));
    sum.store(4);
    clock.advance(ofHours(3));

    assertThat(sum.value()).contains(6.0);
  }

  @Test
  void aRateCoversThePeriodSoFarButNotTheTimeBeforeItsTracker() {
    Tracker<Integer, Double> rate = Tracker.of(Watermarks.<Integer>rate(today, amount -> amount));
    clock.advance(ofSeconds(100));
    rate.store(50);
    assertThat(rate.value()).contains(0.5);

    Tracker<Integer, Double> restored =
        Tracker.of(Watermarks.<Integer>rate(today, amount -> amount));
    restored.restore(rate.snapshot());
    clock.advance(ofSeconds(100));
    assertThat(restored.value()).contains(0.25);

    clock.advance(TO_MIDNIGHT);
    rate.store(400);
    assertThat(rate.value()).contains(2.0);
  }

  @Test
  void aRateInEventTimeReadsTrueFromItsSecondTimestampAndAcrossABoundary() {
    Window<Integer> hour =
        Window.calendar(HOURS, ZoneOffset.UTC, minute -> Instant.ofEpochSecond(60L * minute));

    StepVerifier.create(Flux.just(57, 58, 59, 62).transform(Watermarks.rate(hour, minute -> 60)))
        .expectNext(60.0 / (57 * 60), 1.0, 1.0, 0.5)
        .verifyComplete();
  }

  @Test
  void aSnapshotOfAnotherZoneOrUnitIsRefusedWithBothNamed() {
    byte[] saved = HighWaterMark.<Integer>of(today).snapshot();

    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                HighWaterMark.<Integer>of(Window.calendar(HOURS, ZoneOffset.UTC, clock))
                    .restore(saved))
        .withMessageContainingAll("calendar(DAYS,Europe/Berlin)", "calendar(HOURS,UTC)");
  }

  @Test
  void anElementOfAnEarlierPeriodOrTooFarAheadIsIgnoredAndAKeyGivesWay() {
    List<Integer> ignored = new ArrayList<>();
    Window<Integer> day =
        Window.<Integer>calendar(DAYS, ZoneOffset.UTC, hour -> Instant.ofEpochSecond(3600L * hour))
            .maxAhead(ofDays(9), Clock.fixed(Instant.EPOCH, ZoneOffset.UTC))
            .onIgnored(ignored::add);
    KeyedHighWaterMark<String, Integer> highs =
        KeyedHighWaterMark.of(day, Comparator.<Integer>naturalOrder(), 1, ofDays(9));
    List.of(30, 23, 999, 24).forEach(hour -> highs.store("a", hour));

    assertThat(ignored).containsExactly(23, 999);
    assertThatThrownBy(() -> highs.store("b", 47)).matches(Exceptions::isOverflow);
    highs.store("b", 48);
    assertThat(highs.values()).isEqualTo(Map.of("b", 48));
  }

  @Test
  void aKeysStateDoesNotGrowWithItsElements() {
    Stream.<WindowStatistic<Double, ?>>of(
            Watermarks.<Double>max(today),
            Watermarks.<Double>top(today, 3),
            Watermarks.<Double>trend(today),
            Watermarks.<Double>movingSummary(today),
            Watermarks.<Double>rate(today),
            Watermarks.<Double>ewma(today, ofMinutes(1)),
            Watermarks.<Double>ewma(today, 0.5),
            Watermarks.<Double>movingReduce(today, Double::sum))
        .forEach(
            statistic -> {
              Tracker<Double, ?> tracker = Tracker.of(statistic);
              for (int i = 0; i < 2000; i++) {
                clock.advance(ofMillis(3));
                tracker.store(5000.0 - i);
              }
              assertThat(tracker.snapshot()).as("%s", statistic).hasSizeLessThan(220);
            });
  }

  @Test
  void whatACalendarCannotDoSaysWhatItIsFor() {
    assertThatIllegalArgumentException()
        .isThrownBy(today::holding)
        .withMessageStartingWith("holding is for time windows");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> today.resolution(ofMinutes(1)))
        .withMessageStartingWith("resolution is for time and event-time");
    assertThatIllegalArgumentException()
        .isThrownBy(today::endingNow)
        .withMessageStartingWith("endingNow is for event-time");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Watermarks.timeWeightedMean(today))
        .withMessageContaining("is for time");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> today.shiftedBy(ofDays(-1)))
        .withMessageContaining("localTime");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Window.calendar(ChronoUnit.MONTHS, BERLIN).shiftedBy(ofDays(31)))
        .withMessageContaining("less than PT744H forward");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Window.calendar(ChronoUnit.MONTHS, BERLIN).shiftedBy(ofDays(-28)))
        .withMessageContaining("less than PT672H back");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Window.all().shiftedBy(ofHours(1)))
        .withMessageContaining("is for calendar");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Window.calendar(ChronoUnit.MINUTES, BERLIN))
        .withMessageContaining("MINUTES");
  }
}
