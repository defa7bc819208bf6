package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;

/** Whatever changes a key reaches its subscribers at once, and they leave nothing behind. */
class KeyedSubscribersTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> tenSeconds = Window.time(ofSeconds(10), clock);
  private final KeyedHighWaterMark<String, Integer> marks = KeyedHighWaterMark.of(tenSeconds);
  private final List<Integer> seen = new ArrayList<>();

  @Test
  void aRestoreGivesEachKeyItsNewResultAndNoGapBeforeIt() {
    marks.store("a", 1);
    byte[] saved = marks.snapshot();
    marks.store("a", 2);
    marks.changes("a").subscribe(this::see);

    marks.restore(saved);

    assertThat(seen).containsExactly(2, 1);
  }

  @Test
  void aSubscriberWhoComesAfterTheStoresSeesTheMarkFall() {
    marks.store("a", 9);
    clock.advance(ofSeconds(4));
    marks.store("a", 3);
    marks.changes("a").subscribe(this::see);

    clock.advance(ofSeconds(6));
    assertThat(seen).containsExactly(9, 3);
    clock.advance(ofSeconds(4));
    assertThat(seen).containsExactly(9, 3, -1);
  }

  @Test
  void theTimerRunsOnlyWhileThereIsASubscriber() {
    marks.store("a", 1);

    Disposable subscription = marks.changes("a").subscribe();
    assertThat(clock.pending()).isOne();
    subscription.dispose();

    assertThat(clock.pending()).isZero();
  }

  @Test
  void aNewHighArrivesBeforeItsStoreReturns() {
    marks.newHigh().subscribe(high -> seen.add(high.value()));

    marks.store("a", 1);

    assertThat(seen).containsExactly(1);
  }

  @Test
  void aKeyThatGivesWayEmptiesForItsSubscribers() {
    KeyedHighWaterMark<String, Integer> one =
        KeyedHighWaterMark.of(
            Window.<Integer>eventTime(ofSeconds(10), second -> Instant.ofEpochSecond(second)),
            Integer::compare,
            1,
            ofDays(1));
    one.store("a", 1);
    one.changes("a").subscribe(this::see);

    one.store("b", 100);

    assertThat(seen).containsExactly(1, -1);
  }

  @Test
  void aResultThatStartsToFailEndsItsSubscribersAndNamesTheKey() {
    KeyedTracker<String, Integer, Integer> ratios =
        KeyedTracker.of(
            Watermarks.combine(
                Watermarks.<Integer>max(tenSeconds),
                Watermarks.<Integer>min(tenSeconds),
                (max, min) -> max / min));
    List<Throwable> errors = new ArrayList<>();
    ratios.store("orders", 4);
    ratios.changes("orders").subscribe(this::see, errors::add);
    ratios.changes().subscribe(change -> see(change.value()), errors::add);

    ratios.store("orders", 0);

    assertThat(seen).containsExactly(1, 1);
    assertThat(errors).hasSize(2).hasOnlyElementsOfType(ArithmeticException.class);
    assertThat(errors.get(0)).hasStackTraceContaining("for the key orders");
  }

  @Test
  void oneOfAKeysSubscribersLeavesAndTheOtherHearsOn() {
    Disposable leaving = marks.changes("a").subscribe();
    marks.changes("a").subscribe(this::see);

    leaving.dispose();
    marks.store("a", 1);

    assertThat(seen).containsExactly(-1, 1);
  }

  @Test
  void aBusyKeyThatIsReadOftenStaysRightThroughItsRemoval() {
    for (int i = 0; i < 200; i++) {
      marks.store("a", i == 0 ? 7 : 1);
      assertThat(marks.value("a")).contains(7);
      assertThat(marks.value("a")).contains(7);
    }

    marks.remove("a");
    marks.store("a", 1);

    assertThat(marks.value("a")).contains(1);
  }

  private void see(Optional<Integer> result) {
    seen.add(result.orElse(-1));
  }
}
