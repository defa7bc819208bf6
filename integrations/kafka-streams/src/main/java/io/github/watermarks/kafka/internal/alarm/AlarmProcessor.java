package io.github.watermarks.kafka.internal.alarm;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.kafka.internal.store.Budget;
import io.github.watermarks.kafka.internal.task.Declaration;
import io.github.watermarks.kafka.internal.task.TaskMetrics;
import io.github.watermarks.kafka.internal.task.WallClock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Hands one task's records and ticks to its alarms, and forwards the events. */
final class AlarmProcessor<K, V, R> implements Processor<K, V, K, AlarmEvent<R>> {

  /**
   * Kafka punctuates all of a thread's tasks before it commits, so they share this. It takes about
   * a second.
   */
  private static final int ENTRIES_IN_A_ROUND = 100_000;

  private static final int LEAST_ENTRIES_IN_A_TICK = 1000;

  /** A broker refuses a timestamp that is an hour ahead, and that would stop the application. */
  private static final Duration FARTHEST_AHEAD = Duration.ofMinutes(10);

  /**
   * What the processors of a task share.
   *
   * @param ticker the one that takes the ticks, and forwards what they bring
   */
  record Task<K, V, R>(
      TaskAlarms<K, V, R> alarms, SilenceClock silence, AlarmProcessor<K, V, R> ticker) {}

  private final AlarmSupplier<K, V, R> supplier;
  private final Declaration<K, V> declaration;

  @SuppressWarnings("NullAway.Init") // init comes before any record
  private ProcessorContext<K, AlarmEvent<R>> context;

  @SuppressWarnings("NullAway.Init")
  private Supplier<Task<K, V, R>> task;

  private @Nullable TaskMetrics metrics;

  AlarmProcessor(AlarmSupplier<K, V, R> supplier) {
    this.supplier = supplier;
    this.declaration = supplier.declaration;
  }

  /** Kafka calls this once the store has been restored, so that takes no time here. */
  @Override
  public void init(ProcessorContext<K, AlarmEvent<R>> context) {
    this.context = context;
    TaskMetrics counters =
        new TaskMetrics(context.metrics(), declaration.storeName(), context.taskId());
    metrics = counters;
    boolean hasTransactions =
        StreamsConfig.EXACTLY_ONCE_V2.equals(
            context.appConfigs().get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG));
    TaskAlarms<K, V, R> alarms =
        new TaskAlarms<>(
            supplier.format(declaration.serializersIn(context)),
            new TaskAlarms.Surroundings(
                context.getStateStore(declaration.storeName()),
                WallClock.of(context),
                hasTransactions,
                counters::count,
                counters.firingKeys()));
    task =
        supplier.tasks.start(
            context, new Task<>(alarms, new SilenceClock(System::currentTimeMillis), this));
    context.schedule(SilenceClock.TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
  }

  @Override
  public void process(Record<K, V> record) {
    if (declaration.skips(record.key(), record.value(), context, requireNonNull(metrics))) {
      return;
    }
    Task<K, V, R> own = task.get();
    own.silence().onRecord(context.currentSystemTimeMs());
    try {
      own.alarms().store(record.key(), record.value(), record.timestamp());
    } catch (ClassCastException clash) {
      throw declaration.forHandler(clash);
    } finally {
      own.alarms().send(this::forward);
    }
  }

  @Override
  public void close() {
    if (metrics != null) {
      supplier.tasks.stop(context);
      metrics.close();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void tick(long now) {
    Task<K, V, R> own = task.get();
    if (own.ticker() != this) {
      return;
    }
    Budget budget =
        new Budget(Math.max(LEAST_ENTRIES_IN_A_TICK, ENTRIES_IN_A_ROUND / supplier.tasks.count()));
    try {
      if (own.alarms().tick(own.silence().tick(now), budget)) {
        context.commit();
      }
    } finally {
      own.alarms().send(this::forward);
    }
    own.alarms().reportFailure();
  }

  private void forward(K key, AlarmEvent<R> event) {
    Instant now = Instant.ofEpochMilli(WallClock.of(context).getAsLong());
    Instant at = event.at().isAfter(now.plus(FARTHEST_AHEAD)) ? now : event.at();
    context.forward(new Record<>(key, event, at.isBefore(Instant.EPOCH) ? 0 : at.toEpochMilli()));
  }
}
