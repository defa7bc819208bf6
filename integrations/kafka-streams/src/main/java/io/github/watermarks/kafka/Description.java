package io.github.watermarks.kafka;

import io.github.watermarks.WindowReplica;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** The one entry that gives a store's format version, and its statistic as an empty snapshot. */
final class Description {

  private static final short VERSION = 2;

  private Description() {}

  static void write(KeyValueStore<Bytes, byte[]> store, WindowReplica<?, ?> empty) {
    byte[] snapshot = empty.snapshot();
    store.put(
        StoreKeys.DESCRIPTION,
        ByteBuffer.allocate(Short.BYTES + snapshot.length).putShort(VERSION).put(snapshot).array());
  }

  /** Throws if the store is for something else. */
  static void check(KeyValueStore<Bytes, byte[]> store, WindowReplica<?, ?> empty) {
    byte[] entry = store.get(StoreKeys.DESCRIPTION);
    if (entry == null) {
      return;
    }
    int version = entry.length < Short.BYTES ? 0 : ByteBuffer.wrap(entry).getShort();
    if (version < 1 || version > VERSION) {
      throw new IllegalStateException(
          "store "
              + store.name()
              + " is of a later format version, or damaged; this release reads up to "
              + VERSION);
    }
    try {
      empty.restore(Arrays.copyOfRange(entry, Short.BYTES, entry.length));
    } catch (IllegalArgumentException refusal) {
      throw new IllegalStateException(
          "store "
              + store.name()
              + " cannot be used, since "
              + refusal.getMessage()
              + "; give a new statistic a new store name",
          refusal);
    }
  }
}
