package io.github.watermarks.internal.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.watermarks.Regression;
import io.github.watermarks.Summary;
import io.github.watermarks.internal.plan.OnlyKey;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The types that need no codec, by the names that they have in a snapshot. */
final class BuiltInCodecs {

  /** Arithmetic on a decimal takes time and memory in proportion to its scale. */
  private static final int LARGEST_SCALE = 100_000;

  /** For a string with half a surrogate pair, which UTF-8 would lose. */
  private static final String CHARS = "Chars";

  private static final int SUMMARY_BYTES = 2 * Long.BYTES + 8 * Double.BYTES;

  private static final Map<String, ValueCodec<?>> BY_NAME =
      Map.ofEntries(
          named(
              "None",
              new ValueCodec<>(OnlyKey.class, key -> new byte[0], bytes -> OnlyKey.INSTANCE)),
          named(
              "Regression",
              fixed(
                  Regression.class,
                  40,
                  (bytes, line) ->
                      bytes
                          .putLong(line.count())
                          .putDouble(line.slope())
                          .putDouble(line.intercept())
                          .putDouble(line.correlation())
                          .putDouble(line.covariance()),
                  bytes ->
                      new Regression(
                          bytes.getLong(),
                          bytes.getDouble(),
                          bytes.getDouble(),
                          bytes.getDouble(),
                          bytes.getDouble()))),
          named(
              "Summary",
              fixed(
                  Summary.class,
                  SUMMARY_BYTES,
                  BuiltInCodecs::putSummary,
                  BuiltInCodecs::getSummary)),
          named(
              "String",
              new ValueCodec<>(String.class, s -> s.getBytes(UTF_8), b -> new String(b, UTF_8))),
          named(
              CHARS,
              new ValueCodec<>(
                  String.class,
                  BuiltInCodecs::toChars,
                  b -> ByteBuffer.wrap(b).asCharBuffer().toString())),
          named("Byte", fixed(Byte.class, 1, ByteBuffer::put, ByteBuffer::get)),
          named("Short", fixed(Short.class, 2, ByteBuffer::putShort, ByteBuffer::getShort)),
          named("Integer", fixed(Integer.class, 4, ByteBuffer::putInt, ByteBuffer::getInt)),
          named("Long", fixed(Long.class, 8, ByteBuffer::putLong, ByteBuffer::getLong)),
          named("Float", fixed(Float.class, 4, ByteBuffer::putFloat, ByteBuffer::getFloat)),
          named("Double", fixed(Double.class, 8, ByteBuffer::putDouble, ByteBuffer::getDouble)),
          named(
              "BigInteger",
              new ValueCodec<>(BigInteger.class, BigInteger::toByteArray, BigInteger::new)),
          named(
              "BigDecimal",
              new ValueCodec<>(
                  BigDecimal.class, BuiltInCodecs::fromDecimal, BuiltInCodecs::toDecimal)),
          named(
              "Instant",
              fixed(
                  Instant.class,
                  12,
                  (bytes, time) -> bytes.putLong(time.getEpochSecond()).putInt(time.getNano()),
                  bytes -> Instant.ofEpochSecond(bytes.getLong(), bytes.getInt()))),
          named(
              "Duration",
              fixed(
                  Duration.class,
                  12,
                  (bytes, span) -> bytes.putLong(span.toSeconds()).putInt(span.toNanosPart()),
                  bytes -> Duration.ofSeconds(bytes.getLong(), bytes.getInt()))),
          named(
              "UUID",
              fixed(
                  UUID.class,
                  16,
                  (bytes, id) ->
                      bytes
                          .putLong(id.getMostSignificantBits())
                          .putLong(id.getLeastSignificantBits()),
                  bytes -> new UUID(bytes.getLong(), bytes.getLong()))));

  private static final Map<Class<?>, String> NAMES =
      BY_NAME.entrySet().stream()
          .filter(entry -> !entry.getKey().equals(CHARS))
          .collect(Collectors.toMap(entry -> entry.getValue().type(), Map.Entry::getKey));

  private BuiltInCodecs() {}

  static @Nullable String nameFor(Object value) {
    return value instanceof String text && hasLoneSurrogate(text)
        ? CHARS
        : NAMES.get(value.getClass());
  }

  /** Unlike {@link #nameFor}, this takes no longer for a long text. */
  static boolean has(Class<?> type) {
    return NAMES.containsKey(type);
  }

  static @Nullable ValueCodec<?> get(String name) {
    return BY_NAME.get(name);
  }

  private static boolean hasLoneSurrogate(String text) {
    return text.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE);
  }

  private static Map.Entry<String, ValueCodec<?>> named(String name, ValueCodec<?> codec) {
    return Map.entry(name, codec);
  }

  private static <T> ValueCodec<T> fixed(
      Class<T> type,
      int size,
      BiFunction<ByteBuffer, T, ByteBuffer> put,
      Function<ByteBuffer, T> get) {
    return new ValueCodec<>(
        type,
        value -> put.apply(ByteBuffer.allocate(size), value).array(),
        bytes -> {
          if (bytes.length != size) {
            throw new IllegalArgumentException("expected " + size + " bytes");
          }
          return get.apply(ByteBuffer.wrap(bytes));
        });
  }

  private static byte[] toChars(String text) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * text.length());
    bytes.asCharBuffer().put(text);
    return bytes.array();
  }

  private static byte[] fromDecimal(BigDecimal decimal) {
    byte[] digits = decimal.unscaledValue().toByteArray();
    return ByteBuffer.allocate(4 + digits.length)
        .putInt(checked(decimal.scale()))
        .put(digits)
        .array();
  }

  private static BigDecimal toDecimal(byte[] bytes) {
    int scale = checked(ByteBuffer.wrap(bytes).getInt());
    return new BigDecimal(new BigInteger(bytes, 4, bytes.length - 4), scale);
  }

  private static int checked(int scale) {
    if (scale < -LARGEST_SCALE || scale > LARGEST_SCALE) {
      throw new IllegalArgumentException(
          "a BigDecimal with a scale of "
              + scale
              + ", beyond "
              + LARGEST_SCALE
              + ", needs a Codec");
    }
    return scale;
  }

  private static ByteBuffer putSummary(ByteBuffer bytes, Summary summary) {
    bytes.putLong(summary.window()).putLong(summary.count());
    DoubleStream.of(
            summary.sum(),
            summary.mean(),
            summary.variance(),
            summary.stdev(),
            summary.min(),
            summary.max(),
            summary.range(),
            summary.midrange())
        .forEachOrdered(bytes::putDouble);
    return bytes;
  }

  private static Summary getSummary(ByteBuffer in) {
    return new Summary(
        in.getLong(),
        in.getLong(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble());
  }
}
