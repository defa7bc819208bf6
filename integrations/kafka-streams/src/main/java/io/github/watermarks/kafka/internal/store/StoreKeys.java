package io.github.watermarks.kafka.internal.store;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.kafka.internal.task.Checks;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** The keys of the store. */
public final class StoreKeys {

  /** With the largest value, this leaves a changelog record far below the broker's limit. */
  private static final int LONGEST_KEY = 64 << 10;

  // The first byte of each kind of entry.
  public static final byte DESCRIPTION = 0;
  static final byte OF_A_KEY_IN_VERSION_1 = 1;
  public static final byte IDLE_INDEX = 2;
  static final byte OF_A_KEY_IN_VERSION_2 = 3;
  static final byte CLEANUP_QUEUE = 4;
  static final byte OF_A_KEY = 5;
  public static final byte DEADLINES = 6;
  public static final byte ALARM_TIME = 7;
  public static final byte OUTBOX = 8;
  public static final byte FIRING = 9;

  // The parts that the entries of a key are in.
  static final int HEADS = 0;
  static final int SLOTS = 1;
  static final int PIECES = 2;

  private StoreKeys() {}

  public static Bytes checked(byte @Nullable [] key) {
    int length = requireNonNull(key, "the key serializer returned null").length;
    Checks.require(length <= LONGEST_KEY, "a key", "at most " + LONGEST_KEY + " bytes", length);
    // A copy, since a serializer may hand over the user's own array.
    return Bytes.wrap(key.clone());
  }

  public static Bytes of(byte kind, byte... rest) {
    return Bytes.wrap(ByteBuffer.allocate(1 + rest.length).put(kind).put(rest).array());
  }

  /** After all entries of a kind that goes on with a number which is not negative. */
  public static Bytes endOf(byte kind) {
    return of(kind, Byte.MIN_VALUE);
  }

  static Bytes head(Bytes key, long run) {
    return Bytes.wrap(start(OF_A_KEY, key, HEADS, Long.BYTES).putLong(run).array());
  }

  static Bytes slot(Bytes key, long run, int number) {
    return Bytes.wrap(
        start(OF_A_KEY, key, SLOTS, Long.BYTES + Integer.BYTES)
            .putLong(run)
            .putInt(number)
            .array());
  }

  static Bytes piece(Bytes key, long run, int generation, int number) {
    return Bytes.wrap(
        start(OF_A_KEY, key, PIECES, Long.BYTES + 2 * Integer.BYTES)
            .putLong(run)
            .putInt(generation)
            .putInt(number)
            .array());
  }

  /** Before all of a key's entries in this part. */
  static Bytes before(Bytes key, int part) {
    return Bytes.wrap(start(OF_A_KEY, key, part, 0).array());
  }

  /** After all of a key's entries, and before those of any other. */
  static Bytes end(Bytes key) {
    return before(key, PIECES + 1);
  }

  /** The key that a head, slot or piece belongs to. */
  static Bytes keyOf(Bytes entry) {
    int length = ByteBuffer.wrap(entry.get()).getInt() & 0xffffff;
    return Bytes.wrap(Arrays.copyOfRange(entry.get(), Integer.BYTES, Integer.BYTES + length));
  }

  /** The run that wrote a head, slot or piece. */
  static long runOf(Bytes key, Bytes entry) {
    return ByteBuffer.wrap(entry.get()).getLong(Integer.BYTES + key.get().length + 1);
  }

  /** The length comes first, so that the entries of one key are next to each other. */
  static ByteBuffer start(byte kind, Bytes key, int part, int more) {
    int length = key.get().length;
    return ByteBuffer.allocate(length + 5 + more)
        .putInt(kind << 24 | length)
        .put(key.get())
        .put((byte) part);
  }
}
