package io.github.watermarks.kafka.internal.alarm;

import io.github.watermarks.kafka.internal.store.StoreKeys;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Keeps each event in the store until it has surely been delivered.
 *
 * <p>Without transactions, a crash can lose an event and keep the write that says its key is
 * firing. The records would then never give that event again. So it is written before the key is,
 * and the next run sends what it finds.
 */
final class Outbox {

  /** An event that a run left behind. */
  @SuppressWarnings("ArrayRecordComponent") // these are never compared
  record Left(long run, Bytes key, byte[] event) {}

  /** Kafka commits in the tick that asks for it, unless a rebalance is going on. */
  private static final int TICKS_TO_DELIVER = 5;

  private final KeyValueStore<Bytes, byte[]> store;
  private final long run;

  /** How many had been added by each of the last ticks. */
  private final Queue<Long> addedAtTick = new ArrayDeque<>();

  private long added;
  private long addedAtLastTick;
  private long deleted;

  Outbox(KeyValueStore<Bytes, byte[]> store, long run) {
    this.store = store;
    this.run = run;
  }

  void add(Bytes key, byte[] event) {
    store.put(
        entry(added++),
        ByteBuffer.allocate(Integer.BYTES + key.get().length + event.length)
            .putInt(key.get().length)
            .put(key.get())
            .put(event)
            .array());
  }

  /** Returns whether there are new events to commit. */
  boolean tick() {
    addedAtTick.add(added);
    for (long delivered = addedAtTick.size() > TICKS_TO_DELIVER ? addedAtTick.remove() : 0;
        deleted < delivered; ) {
      store.put(entry(deleted++), null);
    }
    boolean hasNew = added > addedAtLastTick;
    addedAtLastTick = added;
    return hasNew;
  }

  /** Hands over and deletes what earlier runs left, in order. */
  void takeOver(Consumer<Left> sender) {
    List<KeyValue<Bytes, byte[]>> left = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(StoreKeys.of(StoreKeys.OUTBOX), StoreKeys.endOf(StoreKeys.OUTBOX))) {
      entries.forEachRemaining(left::add);
    }
    for (KeyValue<Bytes, byte[]> entry : left) {
      int end = Integer.BYTES + ByteBuffer.wrap(entry.value).getInt();
      sender.accept(
          new Left(
              ByteBuffer.wrap(entry.key.get()).getLong(1),
              Bytes.wrap(Arrays.copyOfRange(entry.value, Integer.BYTES, end)),
              Arrays.copyOfRange(entry.value, end, entry.value.length)));
    }
    left.forEach(entry -> store.put(entry.key, null));
  }

  private Bytes entry(long number) {
    return StoreKeys.of(
        StoreKeys.OUTBOX, ByteBuffer.allocate(2 * Long.BYTES).putLong(run).putLong(number).array());
  }
}
