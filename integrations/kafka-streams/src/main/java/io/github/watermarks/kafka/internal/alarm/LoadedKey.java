package io.github.watermarks.kafka.internal.alarm;

import io.github.watermarks.AlarmReplica;
import io.github.watermarks.kafka.internal.store.KeyIndex;
import io.github.watermarks.kafka.internal.store.KeyLog;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** A key on the heap. */
final class LoadedKey<V, R> {

  final Bytes id;
  final AlarmReplica.Key<V, R> alarm;
  final KeyLog log;

  // As the store has it.
  boolean isFiring;
  long deadline;

  /** Its entry in the store's index of deadlines. */
  KeyIndex.@Nullable Entry listed;

  /** Whether this run is known to have written that. Otherwise it is presumed from the deadline. */
  boolean isSurelyListed;

  /** Where it is among the {@link Deadlines} on the heap. */
  KeyIndex.@Nullable Entry filed;

  LoadedKey(Bytes id, AlarmReplica.Key<V, R> alarm, KeyLog log) {
    this.id = id;
    this.alarm = alarm;
    this.log = log;
    this.isFiring = alarm.isFiring();
    this.deadline = alarm.deadline();
  }
}
