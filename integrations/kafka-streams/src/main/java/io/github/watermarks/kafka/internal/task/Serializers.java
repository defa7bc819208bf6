package io.github.watermarks.kafka.internal.task;

import static java.util.Objects.requireNonNull;

import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Turns keys and values into bytes, and back.
 *
 * @param topic the changelog's name, which serdes are given
 */
public record Serializers<K, V>(Serde<K> keys, Serde<V> values, String topic) {

  private static final String NO_ROUND_TRIP =
      "the value serde cannot read back what it wrote; a store keeps no headers, so it must work without them";

  public byte @Nullable [] keyBytes(K key) {
    return keys.serializer().serialize(topic, key);
  }

  public K key(Bytes bytes) {
    return requireNonNull(
        keys.deserializer().deserialize(topic, bytes.get().clone()),
        "the key deserializer returned null");
  }

  public byte[] valueBytes(V value) {
    // A copy, since a serde may hand over the user's own array.
    return requireNonNull(
            values.serializer().serialize(topic, value), "the value serializer returned null")
        .clone();
  }

  public V value(byte[] bytes) {
    try {
      return requireNonNull(
          values.deserializer().deserialize(topic, bytes), "the value deserializer returned null");
    } catch (RuntimeException failure) {
      throw new IllegalArgumentException(NO_ROUND_TRIP, failure);
    }
  }
}
