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

  private static final byte OF_A_KEY = 1;
  private static final byte IDLE_INDEX = 2;

  static final Bytes DESCRIPTION = Bytes.wrap(new byte[] {0});

  // The runs of entries that a key has, each numbered from 0.
  static final int HEAD = 0;
  static final int SLOTS = 1;
  static final int EVEN_PIECES = 2;
  static final int ODD_PIECES = 3;

  private StoreKeys() {}

  static Bytes checked(byte @Nullable [] key) {
    int length = requireNonNull(key, "the key serializer returned null").length;
    Checks.require(length <= LONGEST_KEY, "a key", "at most " + LONGEST_KEY + " bytes", length);
    // A copy, since a serializer may hand over the user's own array.
    return Bytes.wrap(key.clone());
  }

  static Bytes entry(Bytes key, int run, int number) {
    return Bytes.wrap(
        ByteBuffer.allocate(key.get().length + 6)
            .put(OF_A_KEY)
            .put(key.get())
            .put((byte) run)
            .putInt(number)
            .array());
  }

  static Bytes indexed(long time, byte[] key) {
    return Bytes.wrap(
        ByteBuffer.allocate(key.length + 9).put(IDLE_INDEX).putLong(time).put(key).array());
  }

  static long timeOfIndexed(Bytes indexed) {
    return ByteBuffer.wrap(indexed.get()).getLong(1);
  }

  static Bytes keyOfIndexed(Bytes indexed) {
    return Bytes.wrap(Arrays.copyOfRange(indexed.get(), 9, indexed.get().length));
  }
}
