package io.github.watermarks.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Lists each key by a stream time no later than its last record. A record leaves its key's entry
 * alone, so a busy key costs one move for each idle period.
 */
final class IdleIndex {

  private static final byte[] NOTHING = {};

  private final KeyValueStore<Bytes, byte[]> store;

  /** No entry is earlier. Starting here spares RocksDB a walk over those that were deleted. */
  private long earliest;

  IdleIndex(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  void add(Bytes key, long time) {
    store.put(StoreKeys.indexed(time, key.get()), NOTHING);
    earliest = Math.min(earliest, time);
  }

  /**
   * Visits some keys listed up to {@code latest}. Each moves to the time returned, or else leaves.
   */
  void review(long latest, int most, Function<Bytes, OptionalLong> visitor) {
    if (earliest > latest) {
      return;
    }
    List<Bytes> due = listedUpTo(latest, most);
    for (Bytes entry : due) {
      Bytes key = StoreKeys.keyOfIndexed(entry);
      visitor.apply(key).ifPresent(lastSeen -> add(key, lastSeen));
      store.put(entry, null);
    }
    earliest = due.size() < most ? latest + 1 : StoreKeys.timeOfIndexed(due.get(most - 1));
  }

  private List<Bytes> listedUpTo(long latest, int most) {
    List<Bytes> due = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(StoreKeys.indexed(earliest, NOTHING), StoreKeys.indexed(latest + 1, NOTHING))) {
      // The end of a range is in it, and is the entry of an empty key.
      while (due.size() < most
          && entries.hasNext()
          && StoreKeys.timeOfIndexed(entries.peekNextKey()) <= latest) {
        due.add(entries.next().key);
      }
    }
    return due;
  }
}
