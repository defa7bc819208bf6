package io.github.watermarks.kafka.internal.alarm;

import io.github.watermarks.AlarmEvent;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** An event in a topic: the version, its flags, its two dates and the bytes of its value. */
public final class EventFormat {

  private static final byte VERSION = 1;
  private static final int FIRING = 1;
  private static final int HAS_VALUE = 2;
  private static final int FIELDS = 2 + 2 * (Long.BYTES + Integer.BYTES);

  private EventFormat() {}

  public record Writer<R>(Serializer<R> values) implements Serializer<AlarmEvent<R>> {

    @Override
    public void configure(Map<String, ?> configs, boolean isKey) {
      values.configure(configs, isKey);
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable AlarmEvent<R> event) {
      return write(event, value -> values.serialize(topic, value));
    }

    @Override
    public byte @Nullable [] serialize(
        String topic, Headers headers, @Nullable AlarmEvent<R> event) {
      return write(event, value -> values.serialize(topic, headers, value));
    }

    @Override
    public void close() {
      values.close();
    }
  }

  public record Reader<R>(Deserializer<R> values) implements Deserializer<AlarmEvent<R>> {

    @Override
    public void configure(Map<String, ?> configs, boolean isKey) {
      values.configure(configs, isKey);
    }

    @Override
    public @Nullable AlarmEvent<R> deserialize(String topic, byte @Nullable [] bytes) {
      return read(bytes, value -> values.deserialize(topic, value));
    }

    @Override
    public @Nullable AlarmEvent<R> deserialize(
        String topic, Headers headers, byte @Nullable [] bytes) {
      return read(bytes, value -> values.deserialize(topic, headers, value));
    }

    @Override
    public void close() {
      values.close();
    }
  }

  private static <R> byte @Nullable [] write(
      @Nullable AlarmEvent<R> event, Function<R, byte[]> values) {
    if (event == null) {
      return null;
    }
    Optional<byte[]> value = event.value().map(values);
    ByteBuffer bytes =
        ByteBuffer.allocate(FIELDS + value.map(each -> each.length).orElse(0))
            .put(VERSION)
            .put((byte) ((event.firing() ? FIRING : 0) | (value.isPresent() ? HAS_VALUE : 0)));
    Stream.of(event.since(), event.at())
        .forEachOrdered(date -> bytes.putLong(date.getEpochSecond()).putInt(date.getNano()));
    value.ifPresent(bytes::put);
    return bytes.array();
  }

  private static <R> @Nullable AlarmEvent<R> read(
      byte @Nullable [] bytes, Function<byte[], R> values) {
    if (bytes == null) {
      return null;
    }
    if (bytes.length < FIELDS || bytes[0] != VERSION) {
      throw new SerializationException(
          "an alarm's event must be at least "
              + FIELDS
              + " bytes of format version "
              + VERSION
              + ", but was "
              + bytes.length
              + " bytes"
              + (bytes.length == 0 ? "" : " of version " + bytes[0]));
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(2);
    boolean hasValue = (bytes[1] & HAS_VALUE) != 0;
    if ((bytes[1] & ~(FIRING | HAS_VALUE)) != 0 || (!hasValue && bytes.length > FIELDS)) {
      throw new SerializationException("an alarm's event is damaged: its flags do not fit it");
    }
    return new AlarmEvent<>(
        (bytes[1] & FIRING) != 0,
        date(in),
        date(in),
        hasValue
            ? Optional.ofNullable(values.apply(Arrays.copyOfRange(bytes, FIELDS, bytes.length)))
            : Optional.empty());
  }

  private static Instant date(ByteBuffer in) {
    try {
      return Instant.ofEpochSecond(in.getLong(), in.getInt());
    } catch (DateTimeException | ArithmeticException outOfRange) {
      throw new SerializationException(
          "an alarm's event is damaged: a date is out of range", outOfRange);
    }
  }
}
