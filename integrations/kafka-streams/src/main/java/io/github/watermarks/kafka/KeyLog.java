package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.StoreKeys.EVEN_PIECES;
import static io.github.watermarks.kafka.StoreKeys.HEAD;
import static io.github.watermarks.kafka.StoreKeys.ODD_PIECES;
import static io.github.watermarks.kafka.StoreKeys.SLOTS;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The window of one key in the store: a snapshot, and a tail of the records since.
 *
 * <ul>
 *   <li>Invariant: the store is sound after each single write, since without transactions a crash
 *       can cut the changelog anywhere. Writing the head is what switches to a new snapshot.
 *   <li>Time and bytes: amortised O(1) a record, since a snapshot is only written once the tail has
 *       outgrown the last.
 * </ul>
 */
final class KeyLog {

  /** A record, with the stream time at which it came and what the window made of it. */
  @SuppressWarnings("ArrayRecordComponent") // entries are never compared
  record Entry(long time, byte[] receipt, byte[] value) {

    byte[] toBytes() {
      return ByteBuffer.allocate(Long.BYTES + 1 + receipt.length + value.length)
          .putLong(time)
          .put((byte) receipt.length)
          .put(receipt)
          .put(value)
          .array();
    }

    static Entry of(byte[] bytes) {
      int valueStart = Long.BYTES + 1 + Byte.toUnsignedInt(bytes[Long.BYTES]);
      return new Entry(
          ByteBuffer.wrap(bytes).getLong(),
          Arrays.copyOfRange(bytes, Long.BYTES + 1, valueStart),
          Arrays.copyOfRange(bytes, valueStart, bytes.length));
    }
  }

  private static final int PIECE = 256 << 10;
  private static final int HEAD_FIELDS = Integer.BYTES + Long.BYTES + Integer.BYTES;
  private static final int SLOT_FIELDS = Integer.BYTES + 1;

  /** A tail may be this long even after a tiny snapshot, whose frame would cost more than it. */
  private static final int SHORT_TAIL = 512;

  private final KeyValueStore<Bytes, byte[]> store;
  private final Bytes key;

  /** Counts the snapshots, and tells the slots of this tail from those of an earlier one. */
  private int generation;

  private int snapshotBytes = -1;
  private int slots;
  private long tailBytes;
  private long lastSeen;

  KeyLog(KeyValueStore<Bytes, byte[]> store, Bytes key) {
    this.store = store;
    this.key = key;
  }

  boolean exists() {
    return snapshotBytes >= 0;
  }

  long lastSeen() {
    return lastSeen;
  }

  long bytes() {
    return snapshotBytes + tailBytes;
  }

  boolean isSnapshotDue() {
    return tailBytes >= Math.max(SHORT_TAIL, snapshotBytes);
  }

  /** Finds out where the log stands, and returns its tail. It comes before any other call. */
  List<Entry> open() {
    byte[] head = get(HEAD, 0);
    if (head == null) {
      return List.of();
    }
    ByteBuffer fields = ByteBuffer.wrap(head);
    generation = fields.getInt();
    lastSeen = fields.getLong();
    snapshotBytes = fields.getInt();

    List<Entry> tail = new ArrayList<>();
    ByteArrayOutputStream record = new ByteArrayOutputStream();
    for (int number = 0; ; number++) {
      byte[] slot = get(SLOTS, number);
      if (slot == null || ByteBuffer.wrap(slot).getInt() != generation) {
        return tail;
      }
      record.write(slot, SLOT_FIELDS, slot.length - SLOT_FIELDS);
      if (slot[Integer.BYTES] == 0) {
        Entry entry = Entry.of(record.toByteArray());
        tail.add(entry);
        noteRecord(entry, number + 1, record.size());
        record.reset();
      }
    }
  }

  byte[] snapshot() {
    ByteArrayOutputStream snapshot = new ByteArrayOutputStream();
    byte[] head = requireNonNull(get(HEAD, 0));
    snapshot.write(head, HEAD_FIELDS, head.length - HEAD_FIELDS);
    for (int number = 0; snapshot.size() < snapshotBytes; number++) {
      snapshot.writeBytes(
          requireNonNull(
              get(pieces(generation), number),
              () -> "store " + store.name() + " has lost a piece of a snapshot"));
    }
    return snapshot.toByteArray();
  }

  /** A record too large for one slot goes on in the next. */
  void append(Entry entry) {
    byte[] record = entry.toBytes();
    int number = slots;
    for (int start = 0; start < record.length; start += PIECE) {
      int length = Math.min(PIECE, record.length - start);
      byte goesOn = (byte) (start + length < record.length ? 1 : 0);
      put(
          SLOTS,
          number++,
          ByteBuffer.allocate(SLOT_FIELDS + length)
              .putInt(generation)
              .put(goesOn)
              .put(record, start, length)
              .array());
    }
    noteRecord(entry, number, record.length);
  }

  /** Starts the next generation. Its tail reuses as many slots as this one needed. */
  void replaceWith(byte[] snapshot, long now) {
    int next = generation + 1;
    int number = 0;
    for (int start = PIECE; start < snapshot.length; start += PIECE) {
      put(
          pieces(next),
          number++,
          Arrays.copyOfRange(snapshot, start, Math.min(snapshot.length, start + PIECE)));
    }
    int inHead = Math.min(PIECE, snapshot.length);
    put(
        HEAD,
        0,
        ByteBuffer.allocate(HEAD_FIELDS + inHead)
            .putInt(next)
            .putLong(now)
            .putInt(snapshot.length)
            .put(snapshot, 0, inHead)
            .array());
    if (exists()) {
      deleteFrom(pieces(generation), 0);
      deleteFrom(SLOTS, slots);
    }
    generation = next;
    snapshotBytes = snapshot.length;
    slots = 0;
    tailBytes = 0;
    lastSeen = now;
  }

  /** The slots go first, or a successor that starts again at generation 1 could take them up. */
  void delete() {
    for (int run : new int[] {SLOTS, HEAD, EVEN_PIECES, ODD_PIECES}) {
      deleteFrom(run, 0);
    }
  }

  /** Backwards, so that whatever a crash leaves has no gap, and is found the next time. */
  private void deleteFrom(int run, int first) {
    int end = first;
    while (get(run, end) != null) {
      end++;
    }
    while (end > first) {
      put(run, --end, null);
    }
  }

  private void noteRecord(Entry entry, int slotsAfter, int length) {
    tailBytes += length + (long) (slotsAfter - slots) * SLOT_FIELDS;
    slots = slotsAfter;
    lastSeen = entry.time();
  }

  private static int pieces(int generation) {
    return generation % 2 == 0 ? EVEN_PIECES : ODD_PIECES;
  }

  private byte @Nullable [] get(int run, int number) {
    return store.get(StoreKeys.entry(key, run, number));
  }

  private void put(int run, int number, byte @Nullable [] value) {
    store.put(StoreKeys.entry(key, run, number), value);
  }
}
