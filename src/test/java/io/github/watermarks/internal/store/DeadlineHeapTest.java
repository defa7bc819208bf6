package io.github.watermarks.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeadlineHeapTest {

  /** A time and its fraction as one number, counted from the start. */
  private static final class Item extends DeadlineHeap.Entry {
    int rank = -1;
  }

  /** From the second start, the times wrap around. */
  @ParameterizedTest
  @ValueSource(longs = {0, Long.MAX_VALUE - 50})
  void theFirstIsAlwaysTheEarliest(long start) {
    Random random = new Random(3);
    DeadlineHeap<Item> heap = new DeadlineHeap<>();
    List<Item> held = new ArrayList<>();

    for (int step = 0; step < 5000; step++) {
      if (held.size() < 60) {
        held.add(new Item());
        put(heap, held.get(held.size() - 1), start, random.nextInt(400));
      } else if (random.nextBoolean()) {
        put(heap, held.get(random.nextInt(60)), start, random.nextInt(400));
      } else {
        Item gone = random.nextBoolean() ? heap.first() : held.get(random.nextInt(60));
        held.remove(gone);
        heap.remove(gone);
        heap.remove(gone);
        assertThat(gone.isDueBy(start + 100)).isFalse();
      }

      Item earliest = held.stream().min(Comparator.comparingInt(item -> item.rank)).orElseThrow();
      assertThat(heap.first().rank).isEqualTo(earliest.rank);
    }
  }

  private static void put(DeadlineHeap<Item> heap, Item item, long start, int rank) {
    assertThat(heap.put(item, start + rank / 4, rank % 4)).isEqualTo(rank != item.rank);
    item.rank = rank;
  }
}
