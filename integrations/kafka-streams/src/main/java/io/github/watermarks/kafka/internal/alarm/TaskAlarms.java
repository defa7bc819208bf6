package io.github.watermarks.kafka.internal.alarm;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.AlarmReplica;
import io.github.watermarks.kafka.internal.store.Budget;
import io.github.watermarks.kafka.internal.store.KeyCache;
import io.github.watermarks.kafka.internal.store.KeyLog;
import io.github.watermarks.kafka.internal.store.KeyLogs;
import io.github.watermarks.kafka.internal.store.LoggedRecord;
import io.github.watermarks.kafka.internal.store.StoreKeys;
import io.github.watermarks.kafka.internal.task.RecordTime;
import io.github.watermarks.kafka.internal.task.Serializers;
import io.github.watermarks.kafka.internal.task.TaskMetrics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.zip.CRC32C;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The alarms of one run of a task: all of them in its store, and those used last on the heap. */
public final class TaskAlarms<K, V, R> {

  // What a record earns for the keys that are due, and how much of that can be saved up.
  private static final int ENTRIES_FOR_A_RECORD = 40;
  private static final int MOST_SAVED_UP = 4000;

  /** What running a key on writes, at about the most. */
  private static final int ENTRIES_FOR_A_KEY = 6;

  private static final byte[] NO_ELEMENT = {};

  /** What a task gives its alarms. */
  public record Surroundings(
      KeyValueStore<Bytes, byte[]> store,
      LongSupplier wallClock,
      boolean hasTransactions,
      Consumer<TaskMetrics.Event> metrics,
      LongConsumer firingKeys) {}

  private final Serializers<K, V> serializers;
  private final Surroundings task;
  private final AlarmReplica<V, R> replica;
  private final KeyLogs logs;
  private final KeyCache<LoadedKey<V, R>> cache;
  private final Deadlines<V, R> deadlines;
  private final SavedTime time;
  private final FiringKeys firing;
  private final Outbox outbox;
  private final Queue<KeyValue<Bytes, AlarmEvent<R>>> unsent = new ArrayDeque<>();
  private boolean hasBegun;
  private int savedUp = MOST_SAVED_UP;

  /**
   * Of a key that time ran on. It is not the fault of the record at hand, so it waits for the next
   * tick.
   */
  private @Nullable RuntimeException failure;

  public TaskAlarms(AlarmFormat<K, V, R> format, Surroundings task) {
    this.serializers = format.serializers();
    this.task = task;
    this.replica = format.newReplica();
    this.logs = new KeyLogs(task.store(), format.description(), task.wallClock().getAsLong());
    this.deadlines = new Deadlines<>(task.store(), logs.run());
    this.cache = new KeyCache<>(format.settings(), deadlines::leaves);
    this.time = new SavedTime(task.store(), replica);
    this.firing = new FiringKeys(task.store(), task.firingKeys());
    this.outbox = new Outbox(task.store(), logs.run());
  }

  /** Takes a record, whose value is null for a tombstone. */
  public void store(K name, @Nullable V value, long timestamp) {
    begin();
    Bytes id = StoreKeys.checked(serializers.keyBytes(name));
    byte[] bytes = value == null ? null : serializers.valueBytes(value);
    // The window gets what a replay would give it, and no object that other steps can change.
    V copy = bytes == null ? null : serializers.value(bytes);
    Budget budget = new Budget(Math.min(savedUp + ENTRIES_FOR_A_RECORD, MOST_SAVED_UP));
    LoadedKey<V, R> key = load(id, budget);
    if (key.deadline <= replica.reach()) {
      runOn(key, budget);
      key = load(id, budget);
    }
    if (bytes == null || copy == null) {
      key.alarm.retire(Instant.ofEpochMilli(timestamp));
      write(key, null);
    } else {
      storeIn(key, copy, bytes, timestamp);
    }
    runDue(budget);
    savedUp = budget.left();
  }

  /** Counts a time with no record, runs keys on and cleans up. Returns whether to commit. */
  public boolean tick(Duration silence, Budget budget) {
    begin();
    replica.pass(silence);
    time.saveIfDue();
    runDue(budget);
    time.relist(logs, budget, id -> deadlines.listAnew(load(id, budget)));
    logs.cleanUp(task.wallClock().getAsLong(), budget);
    return outbox.tick();
  }

  /** Hands over the events so far. */
  public void send(BiConsumer<K, AlarmEvent<R>> sender) {
    for (KeyValue<Bytes, AlarmEvent<R>> next = unsent.poll(); next != null; next = unsent.poll()) {
      sender.accept(serializers.key(next.key), next.value);
    }
  }

  /** Throws the first failure of a key that time ran on, since the last call. */
  public void reportFailure() {
    RuntimeException first = failure;
    failure = null;
    if (first != null) {
      throw first;
    }
  }

  private void begin() {
    if (!hasBegun) {
      hasBegun = true;
      Set<Bytes> resent = new LinkedHashSet<>();
      Budget unlimited = new Budget(Integer.MAX_VALUE);
      outbox.takeOver(
          left -> {
            LoadedKey<V, R> key = load(left.key(), unlimited);
            // Otherwise it is a former owner's late write, and a later run has had its own say.
            if (left.run() >= (key.log.exists() ? key.log.run() : logs.previousRun())) {
              emit(key, key.alarm.read(left.event()));
              resent.add(key.id);
            }
          });
      // The changelog may lack the change that an event stands for.
      for (Bytes id : resent) {
        LoadedKey<V, R> key = load(id, unlimited);
        if (key.log.exists()) {
          runOn(key, unlimited);
        }
      }
      logs.describe();
    }
  }

  private void storeIn(LoadedKey<V, R> key, V value, byte[] bytes, long timestamp) {
    try {
      RecordTime.run(timestamp, () -> key.alarm.store(value));
    } finally {
      if (key.alarm.ignoredLast()) {
        task.metrics().accept(TaskMetrics.Event.IGNORED_RECORDS);
      }
      time.saveIfDue();
      write(key, new LoggedRecord(timestamp, timestamp, key.alarm.receipt(), bytes));
    }
  }

  private void runDue(Budget budget) {
    deadlines.review(replica.reach(), budget, id -> load(id, budget), key -> runOn(key, budget));
  }

  private void runOn(LoadedKey<V, R> key, Budget budget) {
    budget.spend(ENTRIES_FOR_A_KEY);
    try {
      key.alarm.runOn();
    } catch (RuntimeException thrown) {
      failure =
          failure != null
              ? failure
              : new IllegalStateException(
                  "the alarm of key " + serializers.key(key.id) + " failed as time moved on",
                  thrown);
    }
    if (!key.alarm.exists()) {
      task.metrics().accept(TaskMetrics.Event.SWEPT_KEYS);
    }
    write(key, new LoggedRecord(0, 0, key.alarm.receipt(), NO_ELEMENT));
  }

  /** Writes what the key's last change did. What could be missed after a crash comes first. */
  private void write(LoadedKey<V, R> key, @Nullable LoggedRecord change) {
    boolean exists = key.alarm.exists();
    byte[] snapshot =
        exists
                && (key.log.isSnapshotDue()
                    || requireNonNull(change).receipt().length > LoggedRecord.LONGEST_RECEIPT)
            ? snapshotOf(key)
            : null;
    key.alarm.events().forEach(event -> emit(key, event));
    if (key.alarm.isFiring() != key.isFiring || (key.log.exists() && !key.log.isOfThisRun())) {
      key.isFiring = key.alarm.isFiring();
      firing.set(key.id, key.isFiring);
    }
    long deadline = key.alarm.deadline();
    deadlines.willBe(key, deadline);
    if (snapshot != null) {
      key.log.replaceWith(snapshot, 0);
    } else if (exists) {
      key.log.append(requireNonNull(change));
    } else if (key.log.exists()) {
      logs.bury(key.log, task.wallClock().getAsLong());
    }
    deadlines.is(key, deadline);
    if (exists) {
      cache.put(key.id, key, key.log);
    } else {
      cache.evict(key.id);
    }
  }

  /** If a codec fails, the key goes back to what the store has. */
  private byte[] snapshotOf(LoadedKey<V, R> key) {
    try {
      return key.alarm.snapshot();
    } catch (RuntimeException refusal) {
      cache.evict(key.id);
      throw refusal;
    }
  }

  private void emit(LoadedKey<V, R> key, AlarmEvent<R> event) {
    if (!task.hasTransactions()) {
      outbox.add(key.id, key.alarm.write(event));
    }
    unsent.add(KeyValue.pair(key.id, event));
  }

  /** A key that does not exist is not cached until it is written. */
  private LoadedKey<V, R> load(Bytes id, Budget budget) {
    LoadedKey<V, R> key = cache.get(id);
    if (key == null) {
      AlarmReplica.Key<V, R> alarm = replica.key(checksum(id));
      KeyLog log =
          logs.open(
              id,
              any -> true,
              (snapshot, tail) -> {
                alarm.restore(snapshot);
                tail.forEach(
                    record ->
                        RecordTime.run(
                            record.timestamp(),
                            () -> alarm.replay(record.value(), record.receipt())));
              });
      key = new LoadedKey<>(id, alarm, log);
      budget.spend(log.costOfReading());
      if (log.exists()) {
        task.metrics().accept(TaskMetrics.Event.CACHE_MISSES);
        deadlines.loaded(key);
        cache.put(id, key, log);
      }
    }
    return key;
  }

  /** Unlike a hash code, it seldom is the same for keys that look alike. */
  private static int checksum(Bytes id) {
    CRC32C crc = new CRC32C();
    crc.update(id.get());
    return (int) crc.getValue();
  }
}
