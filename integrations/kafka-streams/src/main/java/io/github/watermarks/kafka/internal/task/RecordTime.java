package io.github.watermarks.kafka.internal.task;

import java.time.Instant;
import java.util.function.Supplier;

/** The timestamp of the record that this thread is storing, for a window that sees only values. */
public final class RecordTime {

  private static final long NONE = -1;

  /** A bare array keeps no class loader alive. */
  private static final ThreadLocal<long[]> CURRENT =
      ThreadLocal.withInitial(() -> new long[] {NONE});

  private RecordTime() {}

  public static <V> V at(long timestamp, Supplier<V> store) {
    long[] current = CURRENT.get();
    long outer = current[0];
    current[0] = timestamp;
    try {
      return store.get();
    } finally {
      current[0] = outer;
    }
  }

  public static void run(long timestamp, Runnable store) {
    at(
        timestamp,
        () -> {
          store.run();
          return true;
        });
  }

  public static Instant current() {
    long timestamp = CURRENT.get()[0];
    if (timestamp == NONE) {
      throw new IllegalStateException(
          "KafkaWatermarks.recordTime only works in a processor of KafkaWatermarks; elsewhere, use Window.eventTime");
    }
    return Instant.ofEpochMilli(timestamp);
  }
}
