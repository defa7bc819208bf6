package io.github.watermarks.kafka.internal.window;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.kafka.internal.task.Declaration;
import io.github.watermarks.kafka.internal.task.TaskMetrics;
import io.github.watermarks.kafka.internal.task.WallClock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.jspecify.annotations.Nullable;

/** Hands one task's records to its windows, and forwards the results. */
final class WindowProcessor<K, V, R> implements FixedKeyProcessor<K, V, R> {

  private static final Duration SWEEP_EVERY = Duration.ofSeconds(1);

  private final WindowSupplier<K, V, R> supplier;
  private final Declaration<K, V> declaration;

  @SuppressWarnings("NullAway.Init") // init comes before any record
  private FixedKeyProcessorContext<K, R> context;

  @SuppressWarnings("NullAway.Init")
  private Supplier<TaskWindows<K, V, R>> windows;

  private @Nullable TaskMetrics metrics;

  WindowProcessor(WindowSupplier<K, V, R> supplier) {
    this.supplier = supplier;
    this.declaration = supplier.declaration;
  }

  @Override
  public void init(FixedKeyProcessorContext<K, R> context) {
    this.context = context;
    TaskMetrics counters =
        new TaskMetrics(context.metrics(), declaration.storeName(), context.taskId());
    metrics = counters;
    windows =
        supplier.tasks.start(
            context,
            new TaskWindows<>(
                supplier.format(declaration.serializersIn(context)),
                supplier.output,
                context.getStateStore(declaration.storeName()),
                WallClock.of(context),
                counters::count));
    long idle = declaration.settings().idleMillis();
    if (idle != Long.MAX_VALUE) {
      Duration every = Duration.ofMillis(Math.min(idle, SWEEP_EVERY.toMillis()));
      context.schedule(every, PunctuationType.STREAM_TIME, now -> windows.get().sweep(now));
    }
    // The wall clock takes over what one sweep leaves, even if no more records come.
    context.schedule(
        SWEEP_EVERY,
        PunctuationType.WALL_CLOCK_TIME,
        unused -> windows.get().sweep(context.currentStreamTimeMs()));
  }

  @Override
  public void process(FixedKeyRecord<K, V> record) {
    if (declaration.skips(record.key(), record.value(), context, requireNonNull(metrics))) {
      return;
    }
    Optional<R> result = resultOf(record);
    if (result.isPresent() || (record.value() == null && supplier.output.forwardsTombstones())) {
      context.forward(record.withValue(result.orElse(null)));
    }
  }

  @Override
  public void close() {
    if (metrics != null) {
      supplier.tasks.stop(context);
      metrics.close();
    }
  }

  private Optional<R> resultOf(FixedKeyRecord<K, V> record) {
    try {
      if (record.value() == null) {
        windows.get().delete(record.key(), record.timestamp());
        return Optional.empty();
      }
      return windows.get().store(record.key(), record.value(), record.timestamp());
    } catch (ClassCastException clash) {
      throw declaration.forHandler(clash);
    }
  }
}
