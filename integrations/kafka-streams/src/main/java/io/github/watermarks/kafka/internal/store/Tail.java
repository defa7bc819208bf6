package io.github.watermarks.kafka.internal.store;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/**
 * The records of a key since its snapshot.
 *
 * @param slots how many slots they take
 * @param loose how many of the last records have a small slot each, and are in no bundle
 */
record Tail(List<LoggedRecord> records, int slots, int loose) {

  static final Tail EMPTY = new Tail(List.of(), 0, 0);

  // What follows the generation in a slot.
  static final byte LAST_PART = 0;
  static final byte GOES_ON = 1;

  /** The records of this slot and the next ones, each after its length. */
  static final byte BUNDLE = 2;

  /**
   * A read costs about as much as this many bytes, so larger records gain nothing from a bundle.
   */
  static final int LARGEST_IN_A_BUNDLE = 1000;

  static Tail read(ReadOnlyKeyValueStore<Bytes, byte[]> store, Bytes key, Lineage lineage) {
    List<LoggedRecord> records = new ArrayList<>();
    ByteArrayOutputStream parts = new ByteArrayOutputStream();
    int slots = 0;
    int loose = 0;
    for (int number = 0; ; ) {
      byte[] stored = store.get(lineage.slot(key, number));
      ByteBuffer slot = stored == null ? null : ByteBuffer.wrap(stored);
      if (slot == null || !lineage.owns(slot)) {
        return new Tail(records, slots, loose);
      }
      byte kind = slot.get();
      if (kind == BUNDLE) {
        for (loose = 0; slot.hasRemaining(); slots = ++number) {
          byte[] record = new byte[slot.getShort()];
          slot.get(record);
          records.add(LoggedRecord.of(record));
        }
        continue;
      }
      number++;
      parts.write(stored, slot.position(), slot.remaining());
      if (kind == LAST_PART) {
        records.add(LoggedRecord.of(parts.toByteArray()));
        loose = parts.size() <= LARGEST_IN_A_BUNDLE ? loose + 1 : 0;
        slots = number;
        parts.reset();
      }
    }
  }
}
