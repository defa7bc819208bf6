package io.github.watermarks.kafka.internal.window;

import io.github.watermarks.WindowReplica;
import io.github.watermarks.kafka.internal.store.Budget;
import io.github.watermarks.kafka.internal.store.KeyCache;
import io.github.watermarks.kafka.internal.store.KeyIndex;
import io.github.watermarks.kafka.internal.store.KeyLog;
import io.github.watermarks.kafka.internal.store.KeyLogs;
import io.github.watermarks.kafka.internal.store.LoggedRecord;
import io.github.watermarks.kafka.internal.store.StoreKeys;
import io.github.watermarks.kafka.internal.task.RecordTime;
import io.github.watermarks.kafka.internal.task.TaskMetrics;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** The windows of one run of a task: all of them in its store, and those used last on the heap. */
public final class TaskWindows<K, V, R> {

  /** Keeps one sweep far shorter than a transaction may last. */
  private static final int ENTRIES_IN_A_SWEEP = 20_000;

  /** A record adds two entries or so, so sweeps this often outpace any rate of records. */
  private static final int RECORDS_BETWEEN_SWEEPS = 2000;

  /** A window, and where its entries in the store stand. */
  private record Cached<V, R>(WindowReplica<V, R> window, KeyLog log) {}

  private final WindowFormat<K, V, R> format;
  private final Output<V, R> output;
  private final long idleMillis;
  private final LongSupplier wallClock;
  private final Consumer<TaskMetrics.Event> metrics;
  private final KeyLogs logs;
  private final KeyCache<Cached<V, R>> cache;
  private final IdleTime time = new IdleTime();

  /** Each key, by a time no later than its last record. A busy key moves once an idle period. */
  private final KeyIndex idleIndex;

  private int recordsSinceSweep;

  public TaskWindows(
      WindowFormat<K, V, R> format,
      Output<V, R> output,
      KeyValueStore<Bytes, byte[]> store,
      LongSupplier wallClock,
      Consumer<TaskMetrics.Event> metrics) {
    this.format = format;
    this.output = output;
    this.idleMillis = format.settings().idleMillis();
    this.wallClock = wallClock;
    this.metrics = metrics;
    this.logs = new KeyLogs(store, format.description(), wallClock.getAsLong());
    this.cache = new KeyCache<>(format.settings(), evicted -> {});
    this.idleIndex = new KeyIndex(store, StoreKeys.IDLE_INDEX);
  }

  /** Stores a record's value, and returns what to forward. */
  public Optional<R> store(K key, V value, long timestamp) {
    long now = timeOf(timestamp);
    Bytes id = format.keyBytes(key);
    byte[] bytes = format.serializers().valueBytes(value);
    // The window gets what a replay would give it, and no object that other steps can change.
    V copy = format.serializers().value(bytes);

    Cached<V, R> cached = load(id, now);
    KeyLog log = cached.log();
    boolean fresh = !isAlive(log, now);
    WindowReplica<V, R> window = fresh ? format.emptyWindow() : cached.window();
    boolean newMark = RecordTime.at(timestamp, () -> window.store(copy));
    if (window.ignoredLast()) {
      metrics.accept(TaskMetrics.Event.IGNORED_RECORDS);
    }
    if (window.tookLast() || !fresh) {
      long active = window.tookLast() ? now : log.lastSeen();
      // Out of the cache until the store agrees with it, since a codec can still fail the record.
      cache.evict(id);
      if (fresh || log.isSnapshotDue()) {
        writeSnapshot(id, log, window.snapshot(), active);
      } else {
        log.append(new LoggedRecord(active, timestamp, window.receipt(), bytes));
      }
      cache.put(id, new Cached<>(window, log), log);
    }
    return output.after(window, value, newMark);
  }

  /** Deletes a key, for a tombstone. */
  public void delete(K key, long timestamp) {
    timeOf(timestamp);
    Bytes id = format.keyBytes(key);
    KeyLog log = logOf(id);
    KeyIndex.Entry listed =
        log.exists() ? new KeyIndex.Entry(log.listedAt(Long.MAX_VALUE), id) : null;
    cache.evict(id);
    logs.bury(log, wallClock.getAsLong());
    if (listed != null) {
      idleIndex.remove(listed);
    }
  }

  /** Deletes some unused entries, and some of the keys that are idle. */
  public void sweep(long streamTime) {
    recordsSinceSweep = 0;
    long wall = wallClock.getAsLong();
    time.onStreamTime(streamTime, wall);
    long now = time.now(wall);
    Budget budget = new Budget(ENTRIES_IN_A_SWEEP);
    logs.cleanUp(wall, budget);
    idleIndex.review(
        now - idleMillis,
        budget,
        entry -> {
          deleteIfIdle(entry.key(), now, budget);
          return KeyIndex.Then.DELETE;
        });
  }

  private long timeOf(long timestamp) {
    if (++recordsSinceSweep >= RECORDS_BETWEEN_SWEEPS) {
      sweep(0);
    }
    return time.onRecord(timestamp, wallClock.getAsLong());
  }

  private Cached<V, R> load(Bytes id, long now) {
    Cached<V, R> cached = cache.get(id);
    if (cached == null) {
      WindowReplica<V, R> window = format.emptyWindow();
      KeyLog log =
          logs.open(
              id,
              stored -> isAlive(stored, now),
              (snapshot, tail) -> format.fill(window, snapshot, tail));
      cached = new Cached<>(window, log);
      if (isAlive(log, now)) {
        metrics.accept(TaskMetrics.Event.CACHE_MISSES);
        // Now, so that a run of failing records does not read the key anew for each.
        cache.put(id, cached, log);
      }
    }
    return cached;
  }

  /** What an earlier run wrote may be missing from the changelog, so it is written again. */
  private void writeSnapshot(Bytes id, KeyLog log, byte[] snapshot, long now) {
    if (!log.isOfThisRun() || log.listedAt(now) != log.listedAt(Long.MAX_VALUE)) {
      idleIndex.add(new KeyIndex.Entry(log.listedAt(now), id));
    }
    log.replaceWith(snapshot, now);
  }

  private void deleteIfIdle(Bytes id, long now, Budget budget) {
    KeyLog log = logOf(id);
    if (isAlive(log, now)) {
      idleIndex.add(new KeyIndex.Entry(log.lastSeen(), id));
      budget.spend(log.costOfReading());
    } else if (log.exists()) {
      metrics.accept(TaskMetrics.Event.SWEPT_KEYS);
      cache.evict(id);
      log.delete(budget);
    }
  }

  private KeyLog logOf(Bytes id) {
    Cached<V, R> cached = cache.get(id);
    return cached == null ? logs.open(id) : cached.log();
  }

  private boolean isAlive(KeyLog log, long now) {
    return log.exists() && now - log.lastSeen() < idleMillis;
  }
}
