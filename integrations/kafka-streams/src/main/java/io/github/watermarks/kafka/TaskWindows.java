package io.github.watermarks.kafka;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.WindowReplica;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** The windows of one task: all of them in its store, and those used last on the heap too. */
final class TaskWindows<K, V, R> {

  /** Keeps one sweep far shorter than a transaction may last. */
  private static final int KEYS_IN_A_SWEEP = 10_000;

  private record Live<V, R>(WindowReplica<V, R> window, KeyLog log) {}

  private final WindowSupplier<K, V, R> supplier;
  private final KeyValueStore<Bytes, byte[]> store;
  private final String topic;
  private final IdleIndex index;
  private final Map<Bytes, Live<V, R>> cache = new LinkedHashMap<>(16, 0.75f, true);
  private long cachedBytes;
  private boolean described;

  TaskWindows(WindowSupplier<K, V, R> supplier, KeyValueStore<Bytes, byte[]> store, String topic) {
    this.supplier = supplier;
    this.store = store;
    this.topic = topic;
    this.index = new IdleIndex(store);
    this.described = Description.check(store, supplier.emptyWindow(topic));
  }

  /** Stores a value at a stream time, and returns what to forward. */
  Optional<R> store(K key, V value, long now) {
    Bytes id = StoreKeys.checked(supplier.keys.serializer().serialize(topic, key));
    byte[] bytes =
        requireNonNull(
            supplier.values.serializer().serialize(topic, value),
            "the value serializer returned null");
    Live<V, R> live = liveAt(id, now);
    boolean fresh = !isAlive(live.log(), now);
    if (fresh) {
      live = new Live<>(supplier.emptyWindow(topic), live.log());
    }
    boolean newMark = live.window().store(value);

    // Out of the cache until the store agrees with it, since a codec can still fail the record.
    uncache(id);
    if (fresh || live.log().isSnapshotDue()) {
      writeSnapshot(id, live, now);
    } else {
      live.log().append(new KeyLog.Entry(now, live.window().receipt(), bytes));
    }
    cache(id, live);
    return supplier.output.after(live.window(), value, newMark);
  }

  /** Deletes some of the keys that are idle at this stream time. */
  void sweep(long now) {
    if (now >= supplier.options.idleMillis) {
      index.review(now - supplier.options.idleMillis, KEYS_IN_A_SWEEP, id -> deleteIfIdle(id, now));
    }
  }

  void dropCache() {
    cache.clear();
    cachedBytes = 0;
  }

  private Live<V, R> liveAt(Bytes id, long now) {
    Live<V, R> live = cache.get(id);
    if (live == null) {
      KeyLog log = new KeyLog(store, id);
      List<KeyLog.Entry> tail = log.open();
      live = new Live<>(supplier.emptyWindow(topic), log);
      if (isAlive(log, now)) {
        live.window().restore(log.snapshot());
        for (KeyLog.Entry entry : tail) {
          live.window()
              .replay(
                  supplier.values.deserializer().deserialize(topic, entry.value()),
                  entry.receipt());
        }
        // Now, so that a run of failing records does not read the key anew for each.
        cache(id, live);
      }
    }
    return live;
  }

  private void writeSnapshot(Bytes id, Live<V, R> live, long now) {
    byte[] snapshot = live.window().snapshot();
    if (!described) {
      Description.write(store, supplier.emptyWindow(topic));
      described = true;
    }
    if (!live.log().exists()) {
      index.add(id, now);
    }
    live.log().replaceWith(snapshot, now);
  }

  /** Returns when the key was last seen, if it stays. */
  private OptionalLong deleteIfIdle(Bytes id, long now) {
    Live<V, R> live = cache.get(id);
    KeyLog log = live == null ? new KeyLog(store, id) : live.log();
    if (live == null) {
      log.open();
    }
    if (isAlive(log, now)) {
      return OptionalLong.of(log.lastSeen());
    }
    uncache(id);
    log.delete();
    return OptionalLong.empty();
  }

  private boolean isAlive(KeyLog log, long now) {
    return log.exists() && now - log.lastSeen() < supplier.options.idleMillis;
  }

  private void cache(Bytes id, Live<V, R> live) {
    cache.put(id, live);
    cachedBytes += live.log().bytes();
    while (cache.size() > supplier.options.cachedKeys
        || (cachedBytes > supplier.options.cachedBytes && cache.size() > 1)) {
      uncache(cache.keySet().iterator().next());
    }
  }

  private void uncache(Bytes id) {
    Live<V, R> live = cache.remove(id);
    if (live != null) {
      cachedBytes -= live.log().bytes();
    }
  }
}
