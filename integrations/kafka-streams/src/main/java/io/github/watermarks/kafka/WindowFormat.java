package io.github.watermarks.kafka;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.Codec;
import io.github.watermarks.WindowReplica;
import io.github.watermarks.WindowStatistic;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Bytes;

/**
 * Turns keys, values and windows into bytes, and back.
 *
 * @param topic the changelog's name, which serdes are given
 */
record WindowFormat<K, V, R>(
    WindowStatistic<? super V, ? extends R> statistic,
    Serde<K> keys,
    Serde<V> values,
    List<Codec<?>> codecs,
    String topic) {

  private static final String NO_ROUND_TRIP =
      "the value serde cannot read back what it wrote; a store keeps no headers, so it must work without them";

  WindowFormat<K, V, R> forTopic(String changelog) {
    return new WindowFormat<>(statistic, keys, values, codecs, changelog);
  }

  Bytes keyBytes(K key) {
    return StoreKeys.checked(keys.serializer().serialize(topic, key));
  }

  byte[] valueBytes(V value) {
    // A copy, since a serde may hand over the user's own array.
    return requireNonNull(
            values.serializer().serialize(topic, value), "the value serializer returned null")
        .clone();
  }

  V value(byte[] bytes) {
    try {
      return requireNonNull(
          values.deserializer().deserialize(topic, bytes), "the value deserializer returned null");
    } catch (RuntimeException failure) {
      throw new IllegalArgumentException(NO_ROUND_TRIP, failure);
    }
  }

  WindowReplica<V, R> emptyWindow() {
    return WindowReplica.<V, R>of(
        statistic, this::valueBytes, this::value, codecs.toArray(Codec<?>[]::new));
  }

  void fill(WindowReplica<V, R> window, byte[] snapshot, List<LoggedRecord> tail) {
    window.restore(snapshot);
    for (LoggedRecord record : tail) {
      RecordTime.at(
          record.timestamp(),
          () -> {
            window.replay(value(record.value()), record.receipt());
            return true;
          });
    }
  }
}
