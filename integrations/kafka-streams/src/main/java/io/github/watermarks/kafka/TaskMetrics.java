package io.github.watermarks.kafka;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.streams.StreamsMetrics;
import org.apache.kafka.streams.processor.TaskId;

/** The counters of one store in one task, in Kafka's own registry. */
final class TaskMetrics {

  /**
   * Each gives the metrics {@code NAME-total} and {@code NAME-rate}, in lower case with hyphens.
   */
  enum Event {
    SKIPPED_RECORDS,
    IGNORED_RECORDS,
    CACHE_MISSES,
    SWEPT_KEYS
  }

  private final StreamsMetrics registry;
  private final Map<Event, Sensor> sensors = new EnumMap<>(Event.class);

  TaskMetrics(StreamsMetrics registry, String storeName, TaskId task) {
    this.registry = registry;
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

  void count(Event event) {
    requireNonNull(sensors.get(event)).record();
  }

  void close() {
    sensors.values().forEach(registry::removeSensor);
  }
}
