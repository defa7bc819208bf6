package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each algorithm for exact quantiles, in windows too large to sort anew for each result. */
class RanksTest {

  private static final List<Double> QS = List.of(0.0, 0.125, 1.0, 0.5, 0.96875);

  /** Around the largest sorted array, and around a full branch of half full and of full leaves. */
  @ParameterizedTest
  @ValueSource(ints = {257, 1023, 1024, 1025, 1026, 4097, 8193})
  void eachResultMatchesASortedList(int size) {
    Window<Object> window = Window.count(size);
    var median = new Driver<>(Watermarks.<Double>movingQuantile(window, 0.5));
    var highest = new Driver<>(Watermarks.<Double>movingQuantile(window, 1));
    var several = new Driver<>(Watermarks.<Double>movingQuantiles(window, QS));
    Tracker<Double, Double> tracker = Tracker.of(Watermarks.<Double>movingQuantile(window, 0.75));
    List<Double> values = series(new Random(size), size);
    List<Double> sorted = new ArrayList<>();

    for (int i = 0; i < values.size(); i++) {
      Double value = values.get(i);
      if (i >= size) {
        sorted.remove(Collections.binarySearch(sorted, values.get(i - size)));
      }
      int found = Collections.binarySearch(sorted, value);
      sorted.add(found < 0 ? ~found : found, value);

      tracker.store(value);
      assertQuantile(tracker.value().orElseThrow(), 0.75, sorted);
      assertQuantile(median.next(value), 0.5, sorted);
      assertQuantile(highest.next(value), 1, sorted);
      Map<Double, Double> results = several.next(value);
      QS.forEach(q -> assertQuantile(results.get(q), q, sorted));
    }
  }

  /** The second number starts the tree, which has to leave out a NaN that came before it. */
  @Test
  void aNaNThatComesFirstHidesTheOthersUntilItLeaves() {
    var median = new Driver<>(Watermarks.<Double>movingQuantile(Window.count(2001), 0.5));

    assertThat(median.next(Double.NaN)).isNaN();
    for (int i = 1; i <= 2000; i++) {
      assertThat(median.next((double) i)).isNaN();
    }
    assertThat(median.next(2001.0)).isEqualTo(1001);
  }

  @Test
  void aLongWindowWaitsForItsMinCount() {
    var median =
        new Driver<>(Watermarks.<Double>movingQuantile(Window.count(2000).minCount(3), 0.5));

    assertThat(median.next(5.0)).isNull();
    assertThat(median.next(1.0)).isNull();
    assertThat(median.next(9.0)).isEqualTo(5);
  }

  /** One NaN, since it hides all else, and a stretch of doubles that differ in their last bits. */
  private static List<Double> series(Random random, int size) {
    List<Double> values = new ArrayList<>();
    Series.generate(random, 3 * size, size / 3).stream()
        .map(Arrival::value)
        .filter(value -> !value.isNaN())
        .forEach(values::add);
    values.add(size / 2, Double.NaN);
    random.ints(size + 200, -size, size).forEach(ulps -> values.add(1.5 + ulps * Math.ulp(1.5)));
    random.doubles(size, -1, 1).forEach(share -> values.add(share * 1e300));
    // The median lies between two slopes that part, and then between one value and all others.
    IntStream.range(0, 2 * size).forEach(i -> values.add(i % 2 == 0 ? i : -(double) i));
    IntStream.range(0, 2 * size).forEach(i -> values.add(i % 2 == 0 ? 2 : random.nextDouble()));
    random.ints(2L * size, -2, 3).forEach(ulps -> values.add(ulps * Double.MIN_VALUE));
    random.doubles(3L * size).forEach(values::add);
    return values;
  }

  private static void assertQuantile(double actual, double q, List<Double> sorted) {
    double rank = q * (sorted.size() - 1);
    if (sorted.get(sorted.size() - 1).isNaN()) {
      assertThat(actual).isNaN();
    } else {
      Exact.assertQuantile(actual, rank % 1, sorted.subList((int) rank, (int) Math.ceil(rank) + 1));
    }
  }
}
