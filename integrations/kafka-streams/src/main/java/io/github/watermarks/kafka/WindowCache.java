package io.github.watermarks.kafka;

import io.github.watermarks.WindowReplica;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** The windows that a task used last, up to a number of keys and of bytes in the store. */
final class WindowCache<V, R> {

  /** A window, and where its entries in the store stand. */
  record Cached<V, R>(WindowReplica<V, R> window, KeyLog log) {}

  private final StateOptions options;
  private final Map<Bytes, Cached<V, R>> windows = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  WindowCache(StateOptions options) {
    this.options = options;
  }

  @Nullable Cached<V, R> get(Bytes key) {
    return windows.get(key);
  }

  /** Its log must not change until it has been removed. */
  void put(Bytes key, Cached<V, R> cached) {
    windows.put(key, cached);
    bytes += cached.log().bytes();
    while (windows.size() > options.cachedKeys
        || (bytes > options.cachedBytes && windows.size() > 1)) {
      remove(windows.keySet().iterator().next());
    }
  }

  void remove(Bytes key) {
    Cached<V, R> cached = windows.remove(key);
    if (cached != null) {
      bytes -= cached.log().bytes();
    }
  }
}
