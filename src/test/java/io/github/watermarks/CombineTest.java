package io.github.watermarks;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.test.subscriber.TestSubscriber;

class CombineTest {

  private final TestClock clock = new TestClock();

  @Test
  void thereIsAResultOnlyWhileBothWindowsHaveOne() {
    Tracker<Integer, Integer> spread =
        Tracker.of(
            Watermarks.combine(
                Watermarks.<Integer>timeMode(ofSeconds(1), clock),
                Watermarks.<Integer>min(Window.count(3).minCount(2)),
                (max, min) -> max - min));
    List<Optional<Integer>> seen = new ArrayList<>();
    spread.changes().subscribe(seen::add);

    spread.store(2);
    spread.store(7);
    clock.advance(ofSeconds(1));

    assertThat(seen).containsExactly(Optional.empty(), Optional.of(5), Optional.empty());
  }

  @Test
  void anElementThatTheSecondRefusesEntersNeither() {
    Tracker<Integer, Integer> tracker =
        Tracker.of(
            Watermarks.combine(
                Watermarks.<Integer>allTime(),
                Watermarks.<Integer>movingQuantile(Window.all().maxRetained(1), 0.5),
                (max, median) -> max));
    tracker.store(1);

    assertThatThrownBy(() -> tracker.store(2)).matches(Exceptions::isOverflow);
    assertThat(tracker.value()).contains(1);
  }

  @Test
  void aFailingCombinerReachesTheReaderAndChangesNothing() {
    Tracker<Integer, Integer> ratio =
        Tracker.of(
            Watermarks.combine(
                Watermarks.<Integer>allTime(),
                Watermarks.<Integer>countMode(1),
                (max, last) -> max / last));
    ratio.store(8);
    TestSubscriber<Optional<Integer>> watcher = TestSubscriber.create();
    ratio.changes().subscribe(watcher);

    ratio.store(0);

    assertThat(watcher.expectTerminalError()).isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(ratio::value).isInstanceOf(ArithmeticException.class);
    ratio.store(2);
    assertThat(ratio.value()).contains(4);
  }

  @Test
  void twoSchedulersOrTooManyStatisticsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Watermarks.combine(
                    Watermarks.<Integer>timeMode(ofSeconds(1), clock),
                    Watermarks.<Integer>timeMode(ofSeconds(1)),
                    Integer::sum))
        .withMessageContaining("same scheduler");

    WindowStatistic<Integer, Integer> many =
        Stream.iterate(
                Watermarks.<Integer>allTime(), half -> Watermarks.combine(half, half, Integer::sum))
            .skip(7)
            .findFirst()
            .orElseThrow();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Watermarks.combine(many, many, Integer::sum))
        .withMessageContaining("at most 255");
  }
}
