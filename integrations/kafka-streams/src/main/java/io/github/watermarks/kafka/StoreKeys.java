package io.github.watermarks.kafka;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** The keys of the store, as docs/kafka-format.md specifies. */
final class StoreKeys {

  /** With the largest value, this leaves a changelog record far below the broker's limit. */
  private static final int LONGEST_KEY = 64 << 10;

  static final Bytes DESCRIPTION = Bytes.wrap(new byte[] {0});

  // The first byte of each other kind of entry.
  private static final byte OF_A_KEY_IN_VERSION_1 = 1;
  static final byte IDLE_INDEX = 2;
  private static final byte OF_A_KEY = 3;
  static final byte CLEANUP_QUEUE = 4;

  // The runs of entries that a key has.
  static final int HEAD = 0;
  static final int SLOTS = 1;
  static final int PIECES = 2;
  static final int ODD_PIECES_IN_VERSION_1 = 3;

  private StoreKeys() {}

  static Bytes checked(byte @Nullable [] key) {
    int length = requireNonNull(key, "the key serializer returned null").length;
    Checks.require(length <= LONGEST_KEY, "a key", "at most " + LONGEST_KEY + " bytes", length);
    // A copy, since a serializer may hand over the user's own array.
    return Bytes.wrap(key.clone());
  }

  static Bytes head(Bytes key) {
    return Bytes.wrap(start(key, HEAD, 0).array());
  }

  static Bytes slot(Bytes key, int number) {
    return Bytes.wrap(start(key, SLOTS, Integer.BYTES).putInt(number).array());
  }

  static Bytes piece(Bytes key, long generation, int number) {
    return Bytes.wrap(
        start(key, PIECES, Long.BYTES + Integer.BYTES).putLong(generation).putInt(number).array());
  }

  /** After all of a key's entries, and before those of any other. */
  static Bytes end(Bytes key) {
    return Bytes.wrap(start(key, PIECES + 1, 0).array());
  }

  static Bytes inVersion1(Bytes key, int run, int number) {
    return Bytes.wrap(
        ByteBuffer.allocate(key.get().length + 6)
            .put(OF_A_KEY_IN_VERSION_1)
            .put(key.get())
            .put((byte) run)
            .putInt(number)
            .array());
  }

  static Bytes indexed(byte index, long time, byte[] key) {
    return Bytes.wrap(
        ByteBuffer.allocate(key.length + 9).put(index).putLong(time).put(key).array());
  }

  static Bytes keyOfIndexed(Bytes indexed) {
    return Bytes.wrap(Arrays.copyOfRange(indexed.get(), 9, indexed.get().length));
  }

  /** The length comes first, so that the entries of one key are next to each other. */
  private static ByteBuffer start(Bytes key, int run, int more) {
    int length = key.get().length;
    return ByteBuffer.allocate(length + 5 + more)
        .putInt(OF_A_KEY << 24 | length)
        .put(key.get())
        .put((byte) run);
  }
}
