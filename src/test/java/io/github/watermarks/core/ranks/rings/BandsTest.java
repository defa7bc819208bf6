package io.github.watermarks.core.ranks.rings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bounds that the cost of a quantile rests on, and that no result would show to be broken. */
class BandsTest {

  private static final int SIZE = 256;
  private static final int LIMIT = 32;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void bandsStayFewAndSmallAndHoldTheWindow(long seed) {
    Random random = new Random(seed);
    List<IntToLongFunction> shapes =
        List.of(
            i -> random.nextLong(),
            i -> i,
            i -> i % 2 == 0 ? i : -i,
            i -> i % 2 == 0 ? Long.MIN_VALUE : Long.MAX_VALUE,
            i -> random.nextInt(3),
            // Stragglers keep the bands of a slope from ever being empty.
            i -> random.nextBoolean() ? i : random.nextInt(i + 1));
    KeyRing ring = new KeyRing(SIZE);
    Bands bands = new Bands(ring, SIZE);
    Deque<Long> window = new ArrayDeque<>();

    for (IntToLongFunction shape : shapes) {
      for (int i = 0; i < 12 * SIZE; i++) {
        if (ring.isFull()) {
          bands.removeOldest();
          window.removeFirst();
        }
        window.addLast(shape.applyAsLong(i));
        bands.add(window.getLast());
        if (bands.needsRearranging()) {
          bands.rearrange();
        }
        List<Band> all = listOf(bands);
        assertBounds(all);
        if (i % 37 == 0) {
          assertThat(keysOf(all)).isEqualTo(window.stream().sorted().toList());
        }
      }
    }
  }

  private static void assertBounds(List<Band> all) {
    assertThat(all).hasSizeLessThanOrEqualTo(LIMIT);
    assertThat(all.stream().filter(band -> band.count > LIMIT && !band.isNarrow())).isEmpty();
    for (int i = 1; i < all.size(); i++) {
      assertThat(all.get(i - 1).count + all.get(i).count).isPositive();
    }
  }

  private static List<Band> listOf(Bands bands) {
    List<Band> all = new ArrayList<>(List.of(bands.get(0)));
    while (all.get(all.size() - 1).highest < Long.MAX_VALUE) {
      all.add(bands.get(all.size()));
    }
    return all;
  }

  private static List<Long> keysOf(List<Band> all) {
    List<Long> keys = new ArrayList<>();
    for (Band band : all) {
      for (int rank = 0; rank < band.count; rank++) {
        keys.add(band.keyAt(rank));
      }
    }
    return keys;
  }
}
