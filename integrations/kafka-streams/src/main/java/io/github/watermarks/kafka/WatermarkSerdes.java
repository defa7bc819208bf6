package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.internal.task.Checks.notNull;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Distribution;
import io.github.watermarks.Summary;
import io.github.watermarks.kafka.internal.alarm.EventFormat;
import io.github.watermarks.kafka.internal.task.Checks;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.function.Function;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/**
 * Serdes for the library's results, in formats that every later release reads. Null stays null.
 *
 * @since 0.3.0
 */
public final class WatermarkSerdes {

  private static final byte SUMMARY_VERSION = 1;
  private static final int SUMMARY_BYTES = 1 + 2 * Long.BYTES + 8 * Double.BYTES;

  private WatermarkSerdes() {}

  /**
   * Writes a summary in 81 bytes.
   *
   * @return the serde
   */
  public static Serde<Summary> summary() {
    return serde(WatermarkSerdes::toBytes, WatermarkSerdes::toSummary);
  }

  /**
   * Writes a distribution as {@link Distribution#toBytes} does.
   *
   * @return the serde
   */
  public static Serde<Distribution> distribution() {
    return serde(Distribution::toBytes, Distribution::fromBytes);
  }

  /**
   * Writes an alarm's event in 26 bytes, and then its value if it has one.
   *
   * @param value writes and reads the value; it gets the topic and the headers, and is configured
   *     and closed with this
   * @param <R> the type of value
   * @return the serde
   * @since 0.5.0
   */
  public static <R> Serde<AlarmEvent<R>> alarmEvent(Serde<R> value) {
    return Serdes.serdeFrom(
        new EventFormat.Writer<>(notNull(value, "value").serializer()),
        new EventFormat.Reader<>(value.deserializer()));
  }

  private static <T> Serde<T> serde(Function<T, byte[]> write, Function<byte[], T> read) {
    return Serdes.serdeFrom(
        (topic, value) -> value == null ? null : write.apply(value),
        (topic, bytes) -> {
          try {
            return bytes == null ? null : read.apply(bytes);
          } catch (IllegalArgumentException refusal) {
            throw new SerializationException(refusal.getMessage(), refusal);
          }
        });
  }

  private static byte[] toBytes(Summary s) {
    ByteBuffer bytes =
        ByteBuffer.allocate(SUMMARY_BYTES)
            .put(SUMMARY_VERSION)
            .putLong(s.window())
            .putLong(s.count());
    bytes
        .asDoubleBuffer()
        .put(
            new double[] {
              s.sum(), s.mean(), s.variance(), s.stdev(), s.min(), s.max(), s.range(), s.midrange()
            });
    return bytes.array();
  }

  private static Summary toSummary(byte[] bytes) {
    Checks.require(
        bytes.length == SUMMARY_BYTES && bytes[0] == SUMMARY_VERSION,
        "a summary",
        SUMMARY_BYTES + " bytes of format version " + SUMMARY_VERSION,
        bytes.length + " bytes" + (bytes.length == 0 ? "" : " of version " + bytes[0]));
    ByteBuffer in = ByteBuffer.wrap(bytes).position(1);
    long window = in.getLong();
    long count = in.getLong();
    DoubleBuffer d = in.asDoubleBuffer();
    return new Summary(
        window, count, d.get(), d.get(), d.get(), d.get(), d.get(), d.get(), d.get(), d.get());
  }
}
