package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Clocks that jump, wrap around or are replaced. */
class ClockFaultsTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> minute = Window.time(ofMinutes(1), clock);
  private final HighWaterMark<Integer> mark = HighWaterMark.of(minute);
  private final KeyedHighWaterMark<String, Integer> keyed =
      KeyedHighWaterMark.of(minute, Integer::compare, 9, ofSeconds(30));

  @Test
  void aRestoreAfterTheClockWentBackKeepsTheContents() {
    mark.store(5);
    keyed.store("a", 5);
    clock.shift(-ofHours(1).toNanos());

    mark.restore(mark.snapshot());
    keyed.restore(keyed.snapshot());

    assertThat(List.of(mark.value(), keyed.value("a"))).containsOnly(Optional.of(5));
    clock.advance(ofMinutes(1));
    assertThat(List.of(mark.value(), keyed.value("a"))).containsOnly(Optional.empty());
  }

  @Test
  void aResetRecoversFromAJumpAheadAndBack() {
    clock.shift(ofDays(1).toNanos());
    mark.store(9);
    keyed.store("a", 9);
    clock.shift(0);

    mark.reset();
    keyed.reset();
    mark.store(5);
    keyed.store("a", 5);
    clock.advance(ofMinutes(1));

    assertThat(List.of(mark.value(), keyed.value("a"))).containsOnly(Optional.empty());
  }

  @Test
  void aWatchedKeyedTrackerKeepsTimeForThreeHundredYears() {
    List<Optional<Integer>> seen = new ArrayList<>();
    keyed.changes("a").subscribe(seen::add);

    for (int century = 1; century <= 3; century++) {
      clock.shift(century * ofDays(36_500).toNanos());
      keyed.store("a", century);
      clock.advance(ofSeconds(30));
    }

    assertThat(seen).map(value -> value.orElse(0)).containsExactly(0, 1, 0, 2, 0, 3, 0);
    assertThat(clock.scheduled()).isEqualTo(3);
  }

  @Test
  void aStoreToAnotherKeyRevivesATimerThatWentDownWithItsScheduler() {
    VirtualTimeScheduler first = VirtualTimeScheduler.getOrSet();
    try {
      KeyedHighWaterMark<String, Integer> marks = KeyedHighWaterMark.of(Window.time(ofSeconds(10)));
      List<Optional<Integer>> seen = new ArrayList<>();
      marks.store("a", 1);
      marks.changes("a").subscribe(seen::add);
      VirtualTimeScheduler.reset();
      first.dispose();
      VirtualTimeScheduler second = VirtualTimeScheduler.getOrSet();

      marks.store("b", 1);
      second.advanceTimeBy(ofSeconds(10));

      assertThat(seen).containsExactly(Optional.of(1), Optional.empty());
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  @Test
  void aReadOfAllKeysRevivesATimerThatWentDownWithItsScheduler() {
    VirtualTimeScheduler first = VirtualTimeScheduler.getOrSet();
    try {
      KeyedHighWaterMark<String, Integer> marks = KeyedHighWaterMark.of(Window.time(ofSeconds(10)));
      List<Optional<Integer>> seen = new ArrayList<>();
      marks.store("a", 1);
      marks.changes().subscribe(change -> seen.add(change.value()));
      VirtualTimeScheduler.reset();
      first.dispose();
      VirtualTimeScheduler second = VirtualTimeScheduler.getOrSet();

      marks.values();
      second.advanceTimeBy(ofSeconds(10));

      assertThat(seen).containsExactly(Optional.of(1), Optional.empty());
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  @Test
  void subscribersAndTheKeyLimitNoticeAJumpOfTheWallClock() {
    Window<Integer> hour =
        Window.<Integer>eventTime(
                ofHours(1), x -> Instant.ofEpochMilli(clock.now(TimeUnit.MILLISECONDS)))
            .endingNow(clock);
    HighWaterMark<Integer> one = HighWaterMark.of(hour);
    KeyedHighWaterMark<String, Integer> watched = KeyedHighWaterMark.of(hour);
    KeyedHighWaterMark<String, Integer> two =
        KeyedHighWaterMark.of(hour, Integer::compare, 2, ofDays(9));
    one.store(5);
    watched.store("a", 5);
    two.store("a", 5);
    two.store("b", 5);
    List<Optional<Integer>> seen = new ArrayList<>();
    one.changes().skip(1).subscribe(seen::add);
    watched.changes("a").skip(1).subscribe(seen::add);
    Flux.just(5)
        .concatWith(Flux.never())
        .transform(Watermarks.live(Watermarks.<Integer>max(hour)))
        .skip(1)
        .subscribe(seen::add);

    clock.shiftWallClock(ofHours(2));
    two.store("c", 1);
    clock.advance(ofMinutes(1));

    assertThat(two.values()).containsOnlyKeys("c");
    assertThat(seen).hasSize(3).containsOnly(Optional.empty());
  }
}
