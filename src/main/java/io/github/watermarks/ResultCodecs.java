package io.github.watermarks;

import io.github.watermarks.internal.snapshot.ValueCodec;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The built-in codecs for the library's own results. */
final class ResultCodecs {

  private static final int SUMMARY_BYTES = 2 * Long.BYTES + 8 * Double.BYTES;

  /** By their names in a snapshot, which never change. */
  static final Map<String, ValueCodec<?>> BY_NAME =
      Map.of(
          "Summary",
          new ValueCodec<>(Summary.class, ResultCodecs::toBytes, ResultCodecs::toSummary),
          "Distribution",
          new ValueCodec<>(Distribution.class, Distribution::toBytes, Distribution::fromBytes));

  private ResultCodecs() {}

  private static byte[] toBytes(Summary summary) {
    ByteBuffer bytes =
        ByteBuffer.allocate(SUMMARY_BYTES).putLong(summary.window()).putLong(summary.count());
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
    return bytes.array();
  }

  private static Summary toSummary(byte[] stored) {
    if (stored.length != SUMMARY_BYTES) {
      throw new IllegalArgumentException("expected " + SUMMARY_BYTES + " bytes");
    }
    ByteBuffer in = ByteBuffer.wrap(stored);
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
