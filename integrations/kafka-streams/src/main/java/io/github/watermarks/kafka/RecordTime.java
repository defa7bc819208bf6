package io.github.watermarks.kafka;

import java.time.Instant;
import java.util.function.BooleanSupplier;

/** The timestamp of the record that this thread is storing, for a window that sees only values. */
final class RecordTime {

  private static final long NONE = -1;

  /** A bare array keeps no class loader alive. */
  private static final ThreadLocal<long[]> CURRENT =
      ThreadLocal.withInitial(() -> new long[] {NONE});

  private RecordTime() {}

  static boolean at(long timestamp, BooleanSupplier store) {
    long[] current = CURRENT.get();
    long outer = current[0];
    current[0] = timestamp;
    try {
      return store.getAsBoolean();
    } finally {
      current[0] = outer;
    }
  }

  static Instant current() {
    long timestamp = CURRENT.get()[0];
    if (timestamp == NONE) {
      throw new IllegalStateException(
          "KafkaWatermarks.recordTime only works in a processor of KafkaWatermarks; elsewhere, use Window.eventTime");
    }
    return Instant.ofEpochMilli(timestamp);
  }
}
