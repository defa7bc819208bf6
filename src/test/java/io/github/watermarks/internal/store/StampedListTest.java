package io.github.watermarks.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many chunks that expire at once leave the tree in one cut. */
class StampedListTest {

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void aCutKeepsJustTheLaterEntriesAndNoLinkToThem(long seed) {
    Random random = new Random(seed);
    StampedList<Void> list = new StampedList<>(true);
    List<Long> stamps = new ArrayList<>();

    for (long round = 0; round < 60; round++) {
      for (long stamp : random.longs(3000, 1000 * round, 1000 * round + 2000).toArray()) {
        list.insert(stamp, 0, null);
        stamps.add(stamp);
      }
      List<Chunk<Void>> gone = chunksOf(list);
      long horizon = 1000 * round + random.nextInt(-1000, 2200);

      list.removeOldest(list.countUpTo(horizon));

      stamps.removeIf(stamp -> stamp <= horizon);
      stamps.sort(null);
      List<Long> kept = new ArrayList<>();
      list.visitOldest(list.size(), (chunk, i) -> kept.add(chunk.stamp(i)));
      assertThat(kept).isEqualTo(stamps);
      List<Chunk<Void>> chunks = chunksOf(list);
      assertThat(inTreeOrder(rootOf(list))).isEqualTo(chunks);
      gone.removeAll(chunks);
      assertThat(gone.stream().flatMap(StampedListTest::linksOf)).noneMatch(chunks::contains);
      if (!gone.isEmpty()) {
        // This one may become the spare.
        assertThat(linksOf(gone.get(gone.size() - 1))).isEmpty();
      }
    }
  }

  private static List<Chunk<Void>> chunksOf(StampedList<Void> list) {
    return new ArrayList<>(Stream.iterate(list.oldest(), Objects::nonNull, Chunk::newer).toList());
  }

  private static Chunk<Void> rootOf(StampedList<Void> list) {
    Chunk<Void> root = list.newest();
    while (root.parent != null) {
      root = root.parent;
    }
    return root;
  }

  private static List<Chunk<Void>> inTreeOrder(Chunk<Void> node) {
    List<Chunk<Void>> nodes = new ArrayList<>();
    if (node != null) {
      nodes.addAll(inTreeOrder(node.left));
      nodes.add(node);
      nodes.addAll(inTreeOrder(node.right));
    }
    return nodes;
  }

  private static Stream<Chunk<Void>> linksOf(Chunk<Void> chunk) {
    return Stream.of(chunk.older, chunk.newer, chunk.parent, chunk.left, chunk.right)
        .filter(Objects::nonNull);
  }
}
