package io.github.watermarks.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Keys in the store, each listed by a stream time, so that those which are due can be found. */
final class KeyIndex {

  private static final byte[] NOTHING = {};
  private static final int BATCH = 256;

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte index;

  /** No entry is earlier. Starting here spares RocksDB a walk over those that were deleted. */
  private Bytes earliest;

  KeyIndex(KeyValueStore<Bytes, byte[]> store, byte index) {
    this.store = store;
    this.index = index;
    this.earliest = StoreKeys.indexed(index, 0, NOTHING);
  }

  void add(Bytes key, long time) {
    Bytes entry = StoreKeys.indexed(index, time, key.get());
    store.put(entry, NOTHING);
    if (entry.compareTo(earliest) < 0) {
      earliest = entry;
    }
  }

  void remove(Bytes key, long time) {
    store.put(StoreKeys.indexed(index, time, key.get()), null);
  }

  /**
   * Visits the keys listed up to {@code latest}, while the budget lasts. An entry goes if the
   * visitor returns true, and otherwise comes first the next time.
   */
  void review(long latest, Budget budget, Predicate<Bytes> visitor) {
    Bytes end = StoreKeys.indexed(index, latest + 1, NOTHING);
    while (earliest.compareTo(end) < 0) {
      List<Bytes> due = listedBefore(end);
      for (Bytes entry : due) {
        earliest = entry;
        if (budget.left() == 0 || !visitor.test(StoreKeys.keyOfIndexed(entry))) {
          return;
        }
        store.put(entry, null);
        budget.spend(1);
      }
      if (due.size() < BATCH) {
        earliest = end;
      }
    }
  }

  private List<Bytes> listedBefore(Bytes end) {
    List<Bytes> due = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(earliest, end)) {
      // The end of a range is in it, and is the entry of an empty key.
      while (due.size() < BATCH && entries.hasNext() && !entries.peekNextKey().equals(end)) {
        due.add(entries.next().key);
      }
    }
    return due;
  }
}
