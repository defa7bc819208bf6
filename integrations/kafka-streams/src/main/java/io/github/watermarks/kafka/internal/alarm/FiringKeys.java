package io.github.watermarks.kafka.internal.alarm;

import io.github.watermarks.kafka.internal.store.StoreKeys;
import java.util.function.LongConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Counts the keys that are firing. Each has an entry, so that a new run can count them without
 * reading all keys.
 */
final class FiringKeys {

  private static final byte[] NOTHING = {};

  private final KeyValueStore<Bytes, byte[]> store;
  private final LongConsumer gauge;
  private long count;

  FiringKeys(KeyValueStore<Bytes, byte[]> store, LongConsumer gauge) {
    this.store = store;
    this.gauge = gauge;
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(StoreKeys.of(StoreKeys.FIRING), StoreKeys.of((byte) (StoreKeys.FIRING + 1)))) {
      entries.forEachRemaining(entry -> count++);
    }
    gauge.accept(count);
  }

  void set(Bytes key, boolean isFiring) {
    Bytes entry = StoreKeys.of(StoreKeys.FIRING, key.get());
    boolean was = store.get(entry) != null;
    if (was || isFiring) {
      store.put(entry, isFiring ? NOTHING : null);
      count += (isFiring ? 1 : 0) - (was ? 1 : 0);
      gauge.accept(count);
    }
  }
}
