package io.github.watermarks.kafka;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * What a store holds of one key: a snapshot, and a tail of the records since.
 *
 * @param slots how many slots the tail takes
 * @param tailBytes the length of its records
 */
record StoredKey(Bytes key, Head head, List<LoggedRecord> tail, int slots, long tailBytes) {

  /** Null if the key does not exist. */
  static @Nullable StoredKey read(ReadOnlyKeyValueStore<Bytes, byte[]> store, Bytes key) {
    Head head = Head.read(store, key);
    if (head == null) {
      return null;
    }
    List<LoggedRecord> tail = new ArrayList<>();
    ByteArrayOutputStream record = new ByteArrayOutputStream();
    int slots = 0;
    long tailBytes = 0;
    for (int number = 0; ; number++) {
      byte[] stored = store.get(head.slot(key, number));
      ByteBuffer slot = stored == null ? null : ByteBuffer.wrap(stored);
      if (slot == null || !head.owns(slot)) {
        return new StoredKey(key, head, tail, slots, tailBytes);
      }
      boolean goesOn = slot.get() != 0;
      record.write(stored, slot.position(), slot.remaining());
      if (!goesOn) {
        tail.add(LoggedRecord.of(record.toByteArray()));
        slots = number + 1;
        tailBytes += record.size();
        record.reset();
      }
    }
  }

  long lastSeen() {
    return tail.isEmpty() ? head.time() : tail.get(tail.size() - 1).streamTime();
  }

  /** Null if a piece is missing. */
  byte @Nullable [] snapshot(ReadOnlyKeyValueStore<Bytes, byte[]> store) {
    ByteArrayOutputStream snapshot = new ByteArrayOutputStream();
    snapshot.writeBytes(head.snapshotStart());
    for (int number = 0; snapshot.size() < head.snapshotLength(); number++) {
      byte[] piece = store.get(head.piece(key, number));
      if (piece == null) {
        return null;
      }
      snapshot.writeBytes(piece);
    }
    return snapshot.toByteArray();
  }
}
