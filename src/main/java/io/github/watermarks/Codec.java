package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.snapshot.Codecs;
import io.github.watermarks.internal.snapshot.ValueCodec;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Turns elements, keys or reduced values of one type into bytes and back, for a {@linkplain
 * Tracker#snapshot snapshot}. An object is written by the first given codec whose type it is, or
 * else by a built-in one: there are such for {@code String}, the boxed numbers, {@code BigDecimal},
 * {@code BigInteger}, {@code Instant}, {@code Duration}, {@code UUID}, {@link Summary} and {@link
 * Distribution}.
 *
 * <p>A snapshot knows a codec only by its position among those given, so its class may be renamed.
 * Its functions run outside any lock. They have to go on reading whatever they once wrote.
 *
 * @param <T> the type of object
 * @since 0.2.0
 */
public final class Codec<T> {

  private static final ValueCodec<Distribution> DISTRIBUTIONS =
      new ValueCodec<>(Distribution.class, Distribution::toBytes, Distribution::fromBytes);

  private final ValueCodec<T> functions;

  private Codec(ValueCodec<T> functions) {
    this.functions = functions;
  }

  /**
   * Makes a codec.
   *
   * @param type the class or interface that it is for
   * @param encode gives the bytes of an object
   * @param decode gives the object back
   * @param <T> the type of object
   * @return the codec
   * @throws IllegalArgumentException if the type is primitive
   */
  public static <T> Codec<T> of(
      Class<T> type, Function<? super T, byte[]> encode, Function<byte[], ? extends T> decode) {
    if (notNull(type, "type").isPrimitive()) {
      throw invalid("type", "a class of objects", type);
    }
    return new Codec<>(
        new ValueCodec<>(type, notNull(encode, "encode"), notNull(decode, "decode")));
  }

  static Codecs unwrap(Codec<?>... codecs) {
    return new Codecs(
        Arrays.stream(notNull(codecs, "codecs"))
            .<ValueCodec<?>>map(codec -> notNull(codec, "codec").functions)
            .toList(),
        DISTRIBUTIONS,
        null);
  }
}
