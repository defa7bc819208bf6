package io.github.watermarks.kafka.internal.store;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/** What a store holds of one key: a snapshot, and a tail of the records since. */
public final class StoredKey {

  /** What the two are read into. */
  public interface Reader<V> {
    V read(byte[] snapshot, List<LoggedRecord> tail);
  }

  final Bytes key;
  final Head head;
  final Tail tail;

  StoredKey(Bytes key, Head head, Tail tail) {
    this.key = key;
    this.head = head;
    this.tail = tail;
  }

  static StoredKey under(Head head, ReadOnlyKeyValueStore<Bytes, byte[]> store, Bytes key) {
    return new StoredKey(
        key, head, head.isGrave() ? Tail.EMPTY : Tail.read(store, key, head.lineage()));
  }

  /** Reads a key on any thread, while the stream thread goes on writing. */
  public static <V> Optional<V> query(
      ReadOnlyKeyValueStore<Bytes, byte[]> store, Bytes key, Reader<V> reader) {
    Head head = Head.read(store, key);
    boolean needsTail = true;
    while (head != null && !head.isGrave()) {
      StoredKey stored = needsTail ? under(head, store, key) : new StoredKey(key, head, Tail.EMPTY);
      byte[] snapshot = stored.snapshot(store);
      head = Head.read(store, key);
      // A new generation overwrites the slots, so the tail that was read may have been cut short.
      if ((head != null && head.lineage().equals(stored.head.lineage()))
          || (!needsTail && snapshot != null)) {
        return Optional.of(
            reader.read(
                requireNonNull(snapshot, "the store has lost a piece of a snapshot"),
                stored.tail.records()));
      }
      // That generation began during this query, so its snapshot alone is recent enough.
      needsTail = false;
    }
    return Optional.empty();
  }

  long lastSeen() {
    List<LoggedRecord> records = tail.records();
    return records.isEmpty() ? head.time() : records.get(records.size() - 1).streamTime();
  }

  /** Null if a piece is missing. */
  byte @Nullable [] snapshot(ReadOnlyKeyValueStore<Bytes, byte[]> store) {
    ByteArrayOutputStream snapshot = new ByteArrayOutputStream(head.snapshotStart().length);
    snapshot.writeBytes(head.snapshotStart());
    for (int number = 0; snapshot.size() < head.snapshotLength(); number++) {
      byte[] piece = store.get(head.lineage().piece(key, number));
      if (piece == null) {
        return null;
      }
      snapshot.writeBytes(piece);
    }
    return snapshot.toByteArray();
  }
}
