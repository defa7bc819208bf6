package io.github.watermarks.kafka.internal.task;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongConsumer;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.common.metrics.stats.Value;
import org.apache.kafka.streams.StreamsMetrics;
import org.apache.kafka.streams.processor.TaskId;
import org.jspecify.annotations.Nullable;

/** The counters of one store in one task, in Kafka's own registry. */
public final class TaskMetrics {

  /**
   * Each gives the metrics {@code NAME-total} and {@code NAME-rate}, in lower case with hyphens.
   */
  public enum Event {
    SKIPPED_RECORDS,
    IGNORED_RECORDS,
    CACHE_MISSES,
    SWEPT_KEYS
  }

  private final StreamsMetrics registry;
  private final String storeName;
  private final TaskId task;
  private @Nullable Sensor firing;
  private final Map<Event, Sensor> sensors = new EnumMap<>(Event.class);

  public TaskMetrics(StreamsMetrics registry, String storeName, TaskId task) {
    this.registry = registry;
    this.storeName = storeName;
    this.task = task;
    for (Event event : Event.values()) {
      String name = event.name().toLowerCase(Locale.ROOT).replace('_', '-');
      sensors.put(
          event,
          registry.addRateTotalSensor(
              "watermarks",
              storeName + "-" + task,
              name,
              Sensor.RecordingLevel.INFO,
              "store",
              storeName,
              "task-id",
              task.toString()));
    }
  }

  public void count(Event event) {
    requireNonNull(sensors.get(event)).record();
  }

  /** Adds the metric {@code firing-keys}, and returns what sets it. */
  public LongConsumer firingKeys() {
    Sensor gauge =
        registry.addSensor(
            "watermarks-" + storeName + "-" + task + "-firing-keys", Sensor.RecordingLevel.INFO);
    gauge.add(
        new MetricName(
            "firing-keys",
            "stream-watermarks-metrics",
            "The number of keys that are firing",
            Map.of("store", storeName, "task-id", task.toString())),
        new Value());
    firing = gauge;
    return gauge::record;
  }

  public void close() {
    if (firing != null) {
      registry.removeSensor(firing);
    }
    sensors.values().forEach(registry::removeSensor);
  }
}
