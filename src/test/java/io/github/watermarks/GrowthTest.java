package io.github.watermarks;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Comparator;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;

/** Work is counted in calls of the user's function, and so does not depend on the machine. */
class GrowthTest {

  enum Disorder {
    NONE,
    LAGGING,
    ANYWHERE
  }

  private final AtomicLong calls = new AtomicLong();

  @ParameterizedTest
  @EnumSource(Disorder.class)
  void aMaxThatKeepsEverythingCostsAboutTheSameAtTenTimesTheWindow(Disorder disorder) {
    Comparator<Long> falling =
        (a, b) -> {
          calls.incrementAndGet();
          return Long.compare(b, a);
        };
    IntFunction<WindowStatistic<Long, Long>> max =
        size -> Watermarks.max(events(size).minCount(size / 2), falling);

    assertThat(callsAnElement(max, 20_000, disorder))
        .isLessThan(1.5 * callsAnElement(max, 2000, disorder));
  }

  @ParameterizedTest
  @EnumSource(Disorder.class)
  void soDoesAReduction(Disorder disorder) {
    IntFunction<WindowStatistic<Long, Long>> sum =
        size -> Watermarks.movingReduce(events(size), this::add);

    assertThat(callsAnElement(sum, 20_000, disorder))
        .isLessThan(1.5 * callsAnElement(sum, 2000, disorder));
  }

  @Test
  void aReductionInOrderTakesAtMostFourCallsAnElement() {
    assertThat(
            callsAnElement(
                size -> Watermarks.movingReduce(Window.count(size), this::add),
                1000,
                Disorder.NONE))
        .isLessThanOrEqualTo(4);
  }

  @Test
  void noWorkPilesUpInAWindowThatIsNotRead() {
    Tracker<Long, Long> tracker =
        Tracker.of(Watermarks.movingReduce(Window.count(100_000), this::add));
    long most = 0;

    for (long i = 0; i < 250_000; i++) {
      calls.set(0);
      tracker.store(i);
      most = Math.max(most, calls.get());
    }

    assertThat(most).isLessThan(500);
    assertThat(tracker.value()).contains((150_000L + 249_999) * 50_000);
  }

  private Long add(Long a, Long b) {
    calls.incrementAndGet();
    return a + b;
  }

  private static Window<Long> events(int size) {
    return Window.eventTime(ofMillis(size), Instant::ofEpochMilli);
  }

  private double callsAnElement(
      IntFunction<WindowStatistic<Long, Long>> statistic, int size, Disorder disorder) {
    Random random = new Random(1);
    calls.set(0);
    Flux.range(0, 5 * size)
        .map(
            i ->
                (long) i
                    - switch (disorder) {
                      case NONE -> 0;
                      case LAGGING -> i % 2 * size * 6 / 10;
                      case ANYWHERE -> random.nextInt(size);
                    })
        .transform(statistic.apply(size))
        .blockLast();
    return calls.get() / (5.0 * size);
  }
}
