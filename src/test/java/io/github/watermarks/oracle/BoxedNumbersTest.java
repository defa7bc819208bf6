package io.github.watermarks.oracle;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.MinMax;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** The count windows' path for boxes, on the types that the matrix does not feed it. */
class BoxedNumbersTest {

  @Test
  void integersKeepTheirOrder() {
    int[] levels = {Integer.MIN_VALUE, -1000, -1, 1000, Integer.MAX_VALUE - 2};
    assertMatchesRescan(random -> levels[random.nextInt(levels.length)] + random.nextInt(3));
  }

  @Test
  void floatsTellTheZerosApart() {
    float[] values = {0f, -0f, Float.MIN_VALUE, -1, Float.MAX_VALUE, Float.NEGATIVE_INFINITY};
    assertMatchesRescan(random -> values[random.nextInt(values.length)]);
  }

  /** The first of those comes at any point of a lap, and before or after minCount is reached. */
  @Test
  void longsThatShareADoubleStayApart() {
    assertMatchesRescan(
        random ->
            (random.nextBoolean() ? 1 : -1)
                * ((1L << 53) + (random.nextInt(15) == 0 ? 1 : -random.nextInt(3))));
  }

  /** A slope that outlasts the window ends at any point of a lap: in a tie, a jump or a turn. */
  @Test
  void slopesEndAnywhere() {
    double[] levelAndStep = {0, 1};
    assertMatchesRescan(
        random -> {
          int event = random.nextInt(60);
          levelAndStep[1] *= event == 0 ? -1 : 1;
          levelAndStep[0] += event == 1 ? 0 : event == 2 ? random.nextInt(-9, 10) : levelAndStep[1];
          return event == 3 ? levelAndStep[1] / 0.0 : levelAndStep[0];
        });
  }

  /** Each is a place where {@code <} and {@code ==} disagree with the order of Doubles. */
  @Test
  void slopesCrossZerosInfinitiesAndNaN() {
    double[] ladder = {NEGATIVE_INFINITY, -3, -2, -1, -0.0, 0.0, 1, 2, 3, POSITIVE_INFINITY};
    int[] rungAndStep = {0, 1};
    assertMatchesRescan(
        random -> {
          int event = random.nextInt(40);
          rungAndStep[1] = event < 6 ? event % 3 - 1 : rungAndStep[1];
          rungAndStep[0] += event == 6 ? random.nextInt(-4, 5) : rungAndStep[1];
          return event == 7 ? Double.NaN : ladder[Math.floorMod(rungAndStep[0], ladder.length)];
        });
  }

  private static <T extends Comparable<T>> void assertMatchesRescan(Function<Random, T> values) {
    Random random = new Random(53);
    for (int round = 0; round < 300; round++) {
      int size = 1 + random.nextInt(12);
      int minCount = 1 + random.nextInt(size);
      List<T> series = new ArrayList<>();
      List<MinMax<T>> expected = new ArrayList<>();
      for (int end = 1; end <= 60; end++) {
        series.add(values.apply(random));
        if (end >= minCount) {
          expected.add(rescan(series.subList(Math.max(0, end - size), end)));
        }
      }
      Window<Object> window = Window.count(size).minCount(minCount);
      Flux<T> source = Flux.fromIterable(series);
      assertThat(source.transform(Watermarks.<T>minMax(window)).toIterable())
          .containsExactlyElementsOf(expected);
      assertThat(source.transform(Watermarks.<T>max(window)).toIterable())
          .zipSatisfy(expected, (max, both) -> assertThat(max).isSameAs(both.max()));
      assertThat(source.transform(Watermarks.<T>min(window)).toIterable())
          .zipSatisfy(expected, (min, both) -> assertThat(min).isSameAs(both.min()));
    }
  }

  private static <T extends Comparable<T>> MinMax<T> rescan(List<T> window) {
    List<T> newestFirst = new ArrayList<>(window);
    Collections.reverse(newestFirst);
    T max = Collections.max(newestFirst);
    return new MinMax<>(max.equals(Double.NaN) ? max : Collections.min(newestFirst), max);
  }
}
