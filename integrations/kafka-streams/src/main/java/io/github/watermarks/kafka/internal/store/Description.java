package io.github.watermarks.kafka.internal.store;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The one entry that gives a store's format version and its latest run, and says what it holds.
 *
 * @param emptyKey gives a snapshot of an empty key, which names the statistic
 * @param check throws an {@link IllegalArgumentException} for that of another statistic
 */
public record Description(Kind kind, Supplier<byte[]> emptyKey, Consumer<byte[]> check) {

  public enum Kind {
    WINDOWS(0),
    ALARMS(1);

    private final byte code;

    Kind(int code) {
      this.code = (byte) code;
    }
  }

  private static final short VERSION = 3;
  private static final int FIELDS = Short.BYTES + Long.BYTES + 1;
  private static final Bytes KEY = StoreKeys.of(StoreKeys.DESCRIPTION);

  void write(KeyValueStore<Bytes, byte[]> store, long run) {
    byte[] snapshot = emptyKey.get();
    store.put(
        KEY,
        ByteBuffer.allocate(FIELDS + snapshot.length)
            .putShort(VERSION)
            .putLong(run)
            .put(kind.code)
            .put(snapshot)
            .array());
  }

  /** Returns the run that wrote it last, or throws if the store is for something else. */
  long read(KeyValueStore<Bytes, byte[]> store) {
    byte[] entry = store.get(KEY);
    if (entry == null) {
      return Head.NO_RUN;
    }
    ByteBuffer in = ByteBuffer.wrap(entry);
    int version = entry.length < FIELDS ? 0 : in.getShort();
    if (version < 1 || version > VERSION) {
      throw new IllegalStateException(
          "store "
              + store.name()
              + " is of a later format version, or damaged; this release reads up to "
              + VERSION);
    }
    long run = version < VERSION ? Head.NO_RUN : in.getLong();
    byte held = version < VERSION ? Kind.WINDOWS.code : in.get();
    try {
      if (held != kind.code) {
        throw new IllegalArgumentException(
            kind == Kind.WINDOWS ? "it holds alarms, not windows" : "it holds windows, not alarms");
      }
      check.accept(Arrays.copyOfRange(entry, in.position(), entry.length));
    } catch (IllegalArgumentException refusal) {
      throw new IllegalStateException(
          "store "
              + store.name()
              + " cannot be used, since "
              + refusal.getMessage()
              + "; give a new statistic a new store name",
          refusal);
    }
    return run;
  }
}
