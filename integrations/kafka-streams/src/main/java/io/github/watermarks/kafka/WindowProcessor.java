package io.github.watermarks.kafka;

import java.time.Duration;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands one task's records to its windows, and forwards the results. */
final class WindowProcessor<K, V, R> implements FixedKeyProcessor<K, V, R> {

  private static final Logger LOG = LoggerFactory.getLogger(KafkaWatermarks.class);
  private static final Duration SWEEP_EVERY = Duration.ofSeconds(1);

  private final WindowSupplier<K, V, R> supplier;

  @SuppressWarnings("NullAway.Init") // init comes before any record
  private FixedKeyProcessorContext<K, R> context;

  @SuppressWarnings("NullAway.Init")
  private TaskWindows<K, V, R> windows;

  WindowProcessor(WindowSupplier<K, V, R> supplier) {
    this.supplier = supplier;
  }

  /** A revived task can reuse its processor, whose cache may be ahead of the store: it goes. */
  @Override
  public void init(FixedKeyProcessorContext<K, R> context) {
    this.context = context;
    String changelog = context.applicationId() + "-" + supplier.storeName + "-changelog";
    windows = new TaskWindows<>(supplier, context.getStateStore(supplier.storeName), changelog);
    long idle = supplier.options.idleMillis;
    if (idle != Long.MAX_VALUE) {
      // The wall clock takes over what one sweep leaves, even if no more records come.
      Duration every = Duration.ofMillis(Math.min(idle, SWEEP_EVERY.toMillis()));
      context.schedule(every, PunctuationType.STREAM_TIME, windows::sweep);
      context.schedule(
          SWEEP_EVERY,
          PunctuationType.WALL_CLOCK_TIME,
          unused -> windows.sweep(context.currentStreamTimeMs()));
    }
  }

  @Override
  public void process(FixedKeyRecord<K, V> record) {
    if (record.key() == null || record.value() == null) {
      LOG.warn(
          "Skipping a record with a null key or value for store {}, at {}",
          supplier.storeName,
          position());
      return;
    }
    windows
        .store(record.key(), record.value(), Math.max(0, context.currentStreamTimeMs()))
        .ifPresent(result -> context.forward(record.withValue(result)));
  }

  @Override
  public void close() {
    if (windows != null) {
      windows.dropCache();
    }
  }

  private String position() {
    return context
        .recordMetadata()
        .map(at -> at.topic() + "-" + at.partition() + " offset " + at.offset())
        .orElse("an unknown offset");
  }
}
