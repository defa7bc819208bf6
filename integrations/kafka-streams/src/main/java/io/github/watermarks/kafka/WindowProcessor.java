package io.github.watermarks.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands one task's records to its windows, and forwards the results. */
final class WindowProcessor<K, V, R> implements FixedKeyProcessor<K, V, R> {

  private static final Logger LOG = LoggerFactory.getLogger(KafkaWatermarks.class);
  private static final Duration SWEEP_EVERY = Duration.ofSeconds(1);

  private final WindowSupplier<K, V, R> supplier;

  @SuppressWarnings("NullAway.Init") // init comes before any record
  private FixedKeyProcessorContext<K, R> context;

  private AtomicReference<TaskWindows<K, V, R>> windows = new AtomicReference<>();
  private @Nullable TaskMetrics metrics;

  private boolean warnedOfTheFuture;

  WindowProcessor(WindowSupplier<K, V, R> supplier) {
    this.supplier = supplier;
  }

  /** A revived task can reuse its processor, whose cache may be ahead of the store: it goes. */
  @Override
  public void init(FixedKeyProcessorContext<K, R> context) {
    this.context = context;
    TaskMetrics counters = new TaskMetrics(context.metrics(), supplier.storeName, context.taskId());
    metrics = counters;
    windows = supplier.tasks.computeIfAbsent(context, same -> new AtomicReference<>());
    windows.set(
        new TaskWindows<>(
            supplier.formatIn(context.applicationId()),
            supplier.output,
            supplier.options,
            context.getStateStore(supplier.storeName),
            counters::count));

    long idle = supplier.options.idleMillis;
    if (idle != Long.MAX_VALUE) {
      Duration every = Duration.ofMillis(Math.min(idle, SWEEP_EVERY.toMillis()));
      context.schedule(every, PunctuationType.STREAM_TIME, this::onStreamTime);
    }
    // The wall clock takes over what one sweep leaves, even if no more records come.
    context.schedule(
        SWEEP_EVERY, PunctuationType.WALL_CLOCK_TIME, unused -> windows().sweep(streamTime()));
  }

  @Override
  public void process(FixedKeyRecord<K, V> record) {
    if (record.key() == null || (record.value() == null && !supplier.options.tombstonesDelete)) {
      LOG.warn(
          "Skipping a record with a null key or value for store {}, at {}",
          supplier.storeName,
          position());
      requireNonNull(metrics).count(TaskMetrics.Event.SKIPPED_RECORDS);
      return;
    }
    Optional<R> result = resultOf(record);
    if (result.isPresent() || (record.value() == null && supplier.output.forwardsTombstones())) {
      context.forward(record.withValue(result.orElse(null)));
    }
  }

  @Override
  public void close() {
    windows = new AtomicReference<>();
    if (metrics != null) {
      supplier.tasks.remove(context);
      metrics.close();
    }
  }

  private Optional<R> resultOf(FixedKeyRecord<K, V> record) {
    try {
      if (record.value() == null) {
        windows().delete(record.key(), streamTime());
        return Optional.empty();
      }
      return windows().store(record.key(), record.value(), record.timestamp(), streamTime());
    } catch (ClassCastException clash) {
      // Kafka takes this type for a wrong serde upstream, and would skip the exception handler.
      throw new IllegalArgumentException(
          "store " + supplier.storeName + " cannot take this record: " + clash.getMessage(), clash);
    }
  }

  private void onStreamTime(long now) {
    if (!warnedOfTheFuture && now - context.currentSystemTimeMs() >= supplier.options.idleMillis) {
      warnedOfTheFuture = true;
      LOG.warn(
          "The stream time of task {} is {}, far ahead of the clock. Store {} has forgotten its other keys as idle, and will forget none until real timestamps catch up. Reject such records in a TimestampExtractor.",
          context.taskId(),
          Instant.ofEpochMilli(now),
          supplier.storeName);
    }
    windows().sweep(now);
  }

  private TaskWindows<K, V, R> windows() {
    return requireNonNull(windows.get());
  }

  private long streamTime() {
    return Math.max(0, context.currentStreamTimeMs());
  }

  private String position() {
    return context
        .recordMetadata()
        .map(at -> at.topic() + "-" + at.partition() + " offset " + at.offset())
        .orElse("an unknown offset");
  }
}
