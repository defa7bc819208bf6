package io.github.watermarks.kafka;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.WindowReplica;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** Reads a key's result from the store, on any thread, while the stream thread goes on writing. */
final class WindowQuery {

  private WindowQuery() {}

  static <K, V, R> Optional<R> read(
      WindowFormat<K, V, R> format, ReadOnlyKeyValueStore<Bytes, byte[]> store, K key) {
    Bytes id = format.keyBytes(key);
    StoredKey stored = StoredKey.read(store, id);
    boolean needsNoTail = false;
    while (stored != null) {
      byte[] snapshot = stored.snapshot(store);
      Head head = Head.read(store, id);
      boolean isCurrent = head != null && head.generation() == stored.head().generation();
      // A new generation overwrites the slots, so the tail that was read may have been cut short.
      if (isCurrent || (needsNoTail && snapshot != null)) {
        WindowReplica<V, R> window = format.emptyWindow();
        format.fill(
            window,
            requireNonNull(snapshot, "the store has lost a piece of a snapshot"),
            stored.tail());
        return window.value();
      }
      // That generation began during this query, so its snapshot alone is recent enough.
      stored = head == null ? null : new StoredKey(id, head, List.of(), 0, 0);
      needsNoTail = true;
    }
    return Optional.empty();
  }
}
