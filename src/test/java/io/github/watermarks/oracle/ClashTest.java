package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowOperator;
import io.github.watermarks.WindowStatistic;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A comparator or reducer that fails for a pair blocks nothing once the pair has left. */
class ClashTest {

  private static final int SIZE = 6;

  /** Equal bids are ordered by a venue, which those with a fraction lack. */
  private static final Comparator<Double> BIDS =
      (a, b) -> {
        if (!a.equals(b) && Math.floor(a) == Math.floor(b)) {
          throw new IllegalStateException("clash");
        }
        return Double.compare(a, b);
      };

  @ParameterizedTest
  @EnumSource(value = WindowKind.class, names = "ALL", mode = EnumSource.Mode.EXCLUDE)
  void aMaxWorksAgain(WindowKind kind) {
    check(kind, w -> Watermarks.max(w, BIDS));
    check(kind, w -> Watermarks.minMax(w, BIDS));
    check(kind, w -> Watermarks.newHigh(w, BIDS));
  }

  @ParameterizedTest
  @EnumSource(
      value = WindowKind.class,
      names = {"ALL", "HOLDING", "SLICED_HOLDING"},
      mode = EnumSource.Mode.EXCLUDE)
  void aReductionWorksAgain(WindowKind kind) {
    check(kind, w -> Watermarks.movingReduce(w, BinaryOperator.maxBy(BIDS)));
  }

  /** A refused element does not move a count window on, so this one would never leave by itself. */
  @Test
  void anElementThatClashesWithAllWhoFollowIsPushedOutOfACountWindow() {
    Window<Object> three = Window.count(3);
    for (WindowStatistic<Double, Double> max :
        List.<WindowStatistic<Double, Double>>of(
            Watermarks.max(three, BIDS),
            Watermarks.max(three.skipNaN(), BIDS),
            Watermarks.movingReduce(three, BinaryOperator.maxBy(BIDS)))) {
      var driver = new Driver<>(max);

      assertThat(Stream.of(1.5, 1.0, 1.0, 1.0, 1.0, 1.0).map(driver::next))
          .containsExactly(1.5, null, null, null, 1.0, 1.0);
    }
  }

  private static <R> void check(
      WindowKind kind, Function<Window<? super Double>, WindowOperator<Double, R>> operator) {
    Random random = new Random(23);
    int failures = 0;
    for (int round = 0; round < 200; round++) {
      Oracle oracle = new Oracle(kind, SIZE, 1, false);
      var troubled = new Driver<>(operator.apply(oracle.window()));
      var spared = new Driver<>(operator.apply(oracle.window()));
      for (int i = 0; i < 12; i++) {
        Arrival bid = new Arrival(random.nextInt(8) / 2.0, random.nextInt(2), random.nextInt(3));
        oracle.approach(bid);
        troubled.next(bid.value());
        failures += troubled.failure() == null ? 0 : 1;
      }

      // These are sound among themselves, but may clash with what is left of the others.
      for (int i = 0; i < 6 * SIZE; i++) {
        Arrival bid = new Arrival((double) random.nextInt(4), 1, 0);
        oracle.approach(bid);
        R actual = troubled.next(bid.value());
        R expected = spared.next(bid.value());
        if (i >= 5 * SIZE) {
          assertThat(troubled.failure()).isNull();
          assertThat(actual).isEqualTo(expected);
        }
      }
    }
    assertThat(failures).isPositive();
  }
}
