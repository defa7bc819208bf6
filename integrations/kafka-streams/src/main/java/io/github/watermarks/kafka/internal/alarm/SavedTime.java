package io.github.watermarks.kafka.internal.alarm;

import io.github.watermarks.AlarmReplica;
import io.github.watermarks.kafka.internal.store.Budget;
import io.github.watermarks.kafka.internal.store.KeyLogs;
import io.github.watermarks.kafka.internal.store.StoreKeys;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the time that a task's keys share in its store, and how far they have been listed anew for
 * a changed rule.
 */
final class SavedTime {

  private static final Bytes TIME = StoreKeys.of(StoreKeys.ALARM_TIME, (byte) 0);

  /** There while keys are being listed anew: nothing, or a 1 and the last key that has been. */
  private static final Bytes RELISTED = StoreKeys.of(StoreKeys.ALARM_TIME, (byte) 1);

  private static final int ENTRIES_AT_ONCE = 1000;

  private final KeyValueStore<Bytes, byte[]> store;
  private final AlarmReplica<?, ?> replica;
  private byte @Nullable [] relisted;

  /** Whether the store has the waits of another rule. */
  private boolean isOutdated;

  SavedTime(KeyValueStore<Bytes, byte[]> store, AlarmReplica<?, ?> replica) {
    this.store = store;
    this.replica = replica;
    byte[] saved = store.get(TIME);
    isOutdated = saved != null && !replica.restore(saved);
    relisted = isOutdated ? new byte[0] : store.get(RELISTED);
  }

  void saveIfDue() {
    if (isOutdated) {
      store.put(RELISTED, relisted);
    }
    if (isOutdated || replica.isSnapshotDue()) {
      store.put(TIME, replica.snapshot());
    }
    isOutdated = false;
  }

  /** Goes on through the keys, if they have to be listed anew. */
  void relist(KeyLogs logs, Budget budget, Consumer<Bytes> lister) {
    while (relisted != null && budget.left() > 0) {
      Bytes last =
          relisted.length == 0
              ? null
              : Bytes.wrap(Arrays.copyOfRange(relisted, 1, relisted.length));
      List<Bytes> keys = logs.keysAfter(last, ENTRIES_AT_ONCE);
      keys.forEach(lister);
      relisted =
          keys.isEmpty() ? null : StoreKeys.of((byte) 1, keys.get(keys.size() - 1).get()).get();
      store.put(RELISTED, relisted);
    }
  }
}
