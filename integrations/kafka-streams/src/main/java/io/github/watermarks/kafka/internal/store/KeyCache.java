package io.github.watermarks.kafka.internal.store;

import io.github.watermarks.kafka.internal.task.Settings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** The keys that a task used last, up to a number of keys and of bytes in the store. */
public final class KeyCache<V> {

  private record Weighed<V>(V value, long bytes) {}

  private final Settings settings;
  private final Consumer<V> onEviction;
  private final Map<Bytes, Weighed<V>> keys = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  public KeyCache(Settings settings, Consumer<V> onEviction) {
    this.settings = settings;
    this.onEviction = onEviction;
  }

  public @Nullable V get(Bytes key) {
    Weighed<V> cached = keys.get(key);
    return cached == null ? null : cached.value();
  }

  /** It weighs what its log does now. */
  public void put(Bytes key, V value, KeyLog log) {
    Weighed<V> before = keys.put(key, new Weighed<>(value, log.bytes()));
    bytes += log.bytes() - (before == null ? 0 : before.bytes());
    while (keys.size() > settings.cachedKeys()
        || (bytes > settings.cachedBytes() && keys.size() > 1)) {
      evict(keys.keySet().iterator().next());
    }
  }

  public void evict(Bytes key) {
    Weighed<V> cached = keys.remove(key);
    if (cached != null) {
      bytes -= cached.bytes();
      onEviction.accept(cached.value());
    }
  }
}
