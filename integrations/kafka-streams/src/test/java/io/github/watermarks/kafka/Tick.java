package io.github.watermarks.kafka;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Comparator;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/** A value of 16 bytes, of a type that the library has no codec for. */
record Tick(long millis, double price) {

  static final Comparator<Tick> BY_PRICE = Comparator.comparingDouble(Tick::price);

  static final Serde<Tick> SERDE =
      Serdes.serdeFrom(
          (topic, tick) ->
              tick == null
                  ? null
                  : ByteBuffer.allocate(16).putLong(tick.millis).putDouble(tick.price).array(),
          (topic, bytes) ->
              bytes == null
                  ? null
                  : new Tick(
                      ByteBuffer.wrap(bytes).getLong(), ByteBuffer.wrap(bytes).getDouble(8)));

  Instant time() {
    return Instant.ofEpochMilli(millis);
  }
}
