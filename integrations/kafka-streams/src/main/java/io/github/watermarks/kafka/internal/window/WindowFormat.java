package io.github.watermarks.kafka.internal.window;

import io.github.watermarks.WindowReplica;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.store.Description;
import io.github.watermarks.kafka.internal.store.LoggedRecord;
import io.github.watermarks.kafka.internal.store.StoreKeys;
import io.github.watermarks.kafka.internal.store.StoredKey;
import io.github.watermarks.kafka.internal.task.RecordTime;
import io.github.watermarks.kafka.internal.task.Serializers;
import io.github.watermarks.kafka.internal.task.Settings;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** Makes windows, and fills them from the store. */
public record WindowFormat<K, V, R>(
    WindowStatistic<? super V, ? extends R> statistic,
    Serializers<K, V> serializers,
    Settings settings) {

  Bytes keyBytes(K key) {
    return StoreKeys.checked(serializers.keyBytes(key));
  }

  WindowReplica<V, R> emptyWindow() {
    return WindowReplica.<V, R>of(
        statistic, serializers::valueBytes, serializers::value, settings.codecArray());
  }

  Description description() {
    return new Description(
        Description.Kind.WINDOWS,
        () -> emptyWindow().snapshot(),
        saved -> emptyWindow().restore(saved));
  }

  void fill(WindowReplica<V, R> window, byte[] snapshot, List<LoggedRecord> tail) {
    window.restore(snapshot);
    for (LoggedRecord record : tail) {
      RecordTime.run(
          record.timestamp(),
          () -> window.replay(serializers.value(record.value()), record.receipt()));
    }
  }

  /** A key's result, on any thread. */
  public Optional<R> query(ReadOnlyKeyValueStore<Bytes, byte[]> store, K key) {
    return StoredKey.query(
            store,
            keyBytes(key),
            (snapshot, tail) -> {
              WindowReplica<V, R> window = emptyWindow();
              fill(window, snapshot, tail);
              return window;
            })
        .flatMap(WindowReplica::value);
  }
}
