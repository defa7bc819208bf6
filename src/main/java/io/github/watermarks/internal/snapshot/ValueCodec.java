package io.github.watermarks.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;

/** Turns objects of one type into bytes, and back. */
public record ValueCodec<T>(
    Class<T> type, Function<? super T, byte[]> encoder, Function<byte[], ? extends T> decoder) {

  /** For a caller that only ever gives it a {@code T}. */
  @SuppressWarnings("unchecked") // every T is an Object, and nothing else meets this codec
  public static <T> ValueCodec<T> ofAnyClass(
      Function<? super T, byte[]> encoder, Function<byte[], ? extends T> decoder) {
    return new ValueCodec<>((Class<T>) Object.class, encoder, decoder);
  }

  byte[] encode(Object value) {
    return requireNonNull(
        encoder.apply(type.cast(value)),
        () -> "the codec for " + type.getName() + " returned null");
  }

  T decode(byte[] bytes) {
    return requireNonNull(type.cast(decoder.apply(bytes)), "the codec returned null");
  }
}
