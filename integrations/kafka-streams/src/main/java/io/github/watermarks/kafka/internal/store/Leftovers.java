package io.github.watermarks.kafka.internal.store;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Deletes the entries of a key that its head does not need. Each method with a budget returns
 * whether that was enough.
 *
 * @param head one that this run wrote, or null
 * @param slots how many of that head's are in use
 * @param settled the runs whose heads this run has written or deleted
 */
record Leftovers(
    KeyValueStore<Bytes, byte[]> store,
    Bytes key,
    @Nullable Head head,
    int slots,
    List<Long> settled) {

  /** Also where only the changelog has them. */
  void deleteHeads(Collection<Long> runs) {
    for (long run : runs) {
      if (run == Head.NO_RUN) {
        store.put(Lineage.Version1.entry(key, StoreKeys.HEADS, 0), null);
        store.put(Lineage.Version2.before(key, StoreKeys.HEADS), null);
      } else {
        store.put(StoreKeys.head(key, run), null);
      }
    }
  }

  /** The head's own slots from this one on, and the pieces of other snapshots. */
  boolean deleteFromSlot(long run, int first, Budget budget) {
    return deleteFrom(StoreKeys.slot(key, run, first), budget);
  }

  boolean deleteAll(Budget budget) {
    Bytes version1 = Lineage.Version1.entry(key, StoreKeys.HEADS, 0);
    return deleteFrom(StoreKeys.before(key, StoreKeys.SLOTS), budget)
        && deleteBetween(
            Lineage.Version2.before(key, StoreKeys.HEADS),
            Lineage.Version2.before(key, StoreKeys.PIECES + 1),
            entry -> true,
            entry -> Head.NO_RUN,
            budget)
        // In that version, the entries of a longer key can lie among those of this one.
        && deleteBetween(
            version1,
            Lineage.Version1.entry(key, Lineage.Version1.ODD_PIECES, Integer.MAX_VALUE),
            entry -> entry.get().length == version1.get().length,
            entry -> Head.NO_RUN,
            budget);
  }

  private boolean deleteFrom(Bytes first, Budget budget) {
    return deleteBetween(
        first,
        StoreKeys.end(key),
        entry -> !isInUse(entry),
        entry -> StoreKeys.runOf(key, entry),
        budget);
  }

  private boolean isInUse(Bytes entry) {
    return head != null
        && (isIn(entry, head.lineage().slot(key, 0), head.lineage().slot(key, slots))
            || isIn(
                entry, head.lineage().piece(key, 0), head.lineage().piece(key, Integer.MAX_VALUE)));
  }

  private static boolean isIn(Bytes entry, Bytes first, Bytes end) {
    return entry.compareTo(first) >= 0 && entry.compareTo(end) < 0;
  }

  private boolean deleteBetween(
      Bytes from, Bytes to, Predicate<Bytes> isUnused, Function<Bytes, Long> runOf, Budget budget) {
    List<Bytes> unused = new ArrayList<>();
    boolean foundAll;
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(from, to)) {
      while (unused.size() < budget.left() && entries.hasNext()) {
        Bytes entry = entries.next().key;
        if (isUnused.test(entry)) {
          unused.add(entry);
        }
      }
      foundAll = !entries.hasNext();
    }
    // The changelog may still have the head that they belong to.
    List<Long> runs =
        unused.stream().map(runOf).distinct().filter(run -> !settled.contains(run)).toList();
    deleteHeads(runs);
    unused.forEach(entry -> store.put(entry, null));
    budget.spend(runs.size() + unused.size());
    return foundAll;
  }
}
