package io.github.watermarks.kafka;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.WindowReplica;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** The windows of one run of a task: all of them in its store, and those used last on the heap. */
final class TaskWindows<K, V, R> {

  /** Keeps one sweep far shorter than a transaction may last. */
  private static final int ENTRIES_IN_A_SWEEP = 20_000;

  /** What one record may delete. The rest is left to the sweeps. */
  private static final int ENTRIES_FOR_A_RECORD = 1000;

  /** A record adds two entries or so, so sweeps this often outpace any rate of records. */
  private static final int RECORDS_BETWEEN_SWEEPS = 2000;

  private final WindowFormat<K, V, R> format;
  private final Output<V, R> output;
  private final long idleMillis;
  private final KeyValueStore<Bytes, byte[]> store;
  private final Consumer<TaskMetrics.Event> metrics;
  private final WindowCache<V, R> cache;

  /** Each key, by a time no later than its last record. A busy key moves once an idle period. */
  private final KeyIndex idleIndex;

  /** The keys that have unused entries left to delete. */
  private final KeyIndex cleanupQueue;

  private final long run =
      ThreadLocalRandom.current().nextLong(Head.RUN_IN_VERSION_1 + 1, Long.MAX_VALUE);
  private boolean described;
  private int recordsSinceSweep;

  TaskWindows(
      WindowFormat<K, V, R> format,
      Output<V, R> output,
      StateOptions options,
      KeyValueStore<Bytes, byte[]> store,
      Consumer<TaskMetrics.Event> metrics) {
    Description.check(store, format.emptyWindow());
    this.format = format;
    this.output = output;
    this.idleMillis = options.idleMillis;
    this.store = store;
    this.metrics = metrics;
    this.cache = new WindowCache<>(options);
    this.idleIndex = new KeyIndex(store, StoreKeys.IDLE_INDEX);
    this.cleanupQueue = new KeyIndex(store, StoreKeys.CLEANUP_QUEUE);
  }

  /** Stores a record's value at a stream time, and returns what to forward. */
  Optional<R> store(K key, V value, long timestamp, long now) {
    sweepNowAndThen(now);
    Bytes id = format.keyBytes(key);
    byte[] bytes = format.valueBytes(value);
    // The window gets what a replay would give it, and no object that other steps can change.
    V copy = format.value(bytes);

    WindowCache.Cached<V, R> cached = load(id, now);
    KeyLog log = cached.log();
    boolean fresh = !isAlive(log, now);
    WindowReplica<V, R> window = fresh ? format.emptyWindow() : cached.window();
    boolean newMark = RecordTime.at(timestamp, () -> window.store(copy));
    byte[] receipt = window.receipt();

    // Out of the cache until the store agrees with it, since a codec can still fail the record.
    cache.remove(id);
    if (fresh || log.isSnapshotDue()) {
      writeSnapshot(id, log, window.snapshot(), now);
    } else {
      log.append(new LoggedRecord(now, timestamp, receipt, bytes));
    }
    cache.put(id, new WindowCache.Cached<>(window, log));

    if (window.ignoredLast()) {
      metrics.accept(TaskMetrics.Event.IGNORED_RECORDS);
    }
    return output.after(window, value, newMark);
  }

  /** Deletes a key, for a tombstone. */
  void delete(K key, long now) {
    sweepNowAndThen(now);
    Bytes id = format.keyBytes(key);
    Head head = Head.read(store, id);
    delete(id, new KeyLog(store, id, run, null), true, new Budget(ENTRIES_FOR_A_RECORD));
    if (head != null) {
      idleIndex.remove(id, head.listedAt());
    }
  }

  /** Deletes some unused entries, and some of the keys that are idle at this stream time. */
  void sweep(long now) {
    recordsSinceSweep = 0;
    Budget budget = new Budget(ENTRIES_IN_A_SWEEP);
    cleanupQueue.review(0, budget, id -> cleanUp(id, budget));
    if (now >= idleMillis) {
      idleIndex.review(
          now - idleMillis,
          budget,
          id -> {
            deleteIfIdle(id, now, budget);
            return true;
          });
    }
  }

  private void sweepNowAndThen(long now) {
    if (++recordsSinceSweep >= RECORDS_BETWEEN_SWEEPS) {
      sweep(now);
    }
  }

  private WindowCache.Cached<V, R> load(Bytes id, long now) {
    WindowCache.Cached<V, R> cached = cache.get(id);
    if (cached == null) {
      StoredKey stored = StoredKey.read(store, id);
      cached = new WindowCache.Cached<>(format.emptyWindow(), new KeyLog(store, id, run, stored));
      if (stored != null && isAlive(cached.log(), now)) {
        metrics.accept(TaskMetrics.Event.CACHE_MISSES);
        byte[] snapshot =
            requireNonNull(
                stored.snapshot(store),
                () -> "store " + store.name() + " has lost a piece of a snapshot");
        format.fill(cached.window(), snapshot, stored.tail());
        // Now, so that a run of failing records does not read the key anew for each.
        cache.put(id, cached);
      }
    }
    return cached;
  }

  /** What an earlier run wrote may be missing from the changelog, so it is written again. */
  private void writeSnapshot(Bytes id, KeyLog log, byte[] snapshot, long now) {
    if (!described) {
      Description.write(store, format.emptyWindow());
      described = true;
    }
    if (!log.isOfThisRun()) {
      idleIndex.add(id, log.listedAt(now));
    }
    if (!log.replaceWith(snapshot, now, new Budget(ENTRIES_FOR_A_RECORD))) {
      cleanupQueue.add(id, 0);
    }
  }

  private void deleteIfIdle(Bytes id, long now, Budget budget) {
    KeyLog log = logOf(id);
    if (isAlive(log, now)) {
      idleIndex.add(id, log.lastSeen());
      // Reading costs far less than writing, but is not free.
      budget.spend(1 + log.slots() / 4);
      return;
    }
    if (log.exists()) {
      metrics.accept(TaskMetrics.Event.SWEPT_KEYS);
    }
    delete(id, log, false, budget);
  }

  private void delete(Bytes id, KeyLog log, boolean surely, Budget budget) {
    cache.remove(id);
    log.deleteHead(surely);
    budget.spend(1);
    if (!log.deleteUnused(budget)) {
      cleanupQueue.add(id, 0);
    }
  }

  /** Returns whether it is done. A head of an earlier run is left to its key's next record. */
  private boolean cleanUp(Bytes id, Budget budget) {
    KeyLog log = logOf(id);
    if (!log.exists()) {
      log.deleteHead(true);
      budget.spend(2);
    }
    return (log.exists() && !log.isOfThisRun()) || log.deleteUnused(budget);
  }

  private KeyLog logOf(Bytes id) {
    WindowCache.Cached<V, R> cached = cache.get(id);
    return cached == null ? new KeyLog(store, id, run, StoredKey.read(store, id)) : cached.log();
  }

  private boolean isAlive(KeyLog log, long now) {
    return log.exists() && now - log.lastSeen() < idleMillis;
  }
}
