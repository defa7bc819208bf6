package io.github.watermarks.kafka.internal.task;

import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** The wall clock of a task, in milliseconds. */
public final class WallClock {

  private WallClock() {}

  /**
   * Kafka has no reading before the first record, and a test driver's may be anywhere. So this is
   * the later of it and the system's.
   */
  public static LongSupplier of(ProcessingContext context) {
    return () -> Math.max(System.currentTimeMillis(), context.currentSystemTimeMs());
  }
}
