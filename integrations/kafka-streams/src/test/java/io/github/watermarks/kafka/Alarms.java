package io.github.watermarks.kafka;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.WindowStatistic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/** An alarm in Kafka's test driver. */
final class Alarms<R> implements AutoCloseable {

  static final Instant START = Instant.parse("2025-03-01T00:00:00Z");

  final TopologyTestDriver driver;
  final List<Keyed<String, AlarmEvent<R>>> events = new ArrayList<>();
  final List<Long> timestamps = new ArrayList<>();
  private final TestInputTopic<String, Tick> input;
  private final List<KeyValue<Bytes, byte[]>> changelog = new ArrayList<>();

  Alarms(WindowStatistic<? super Tick, R> statistic, Alarm<? super R> alarm, StateOptions options) {
    this(statistic, alarm, options, List.of(), Map.of());
  }

  /** Starts as an instance does that has restored the store from this changelog. */
  Alarms(
      WindowStatistic<? super Tick, R> statistic,
      Alarm<? super R> alarm,
      StateOptions options,
      List<KeyValue<Bytes, byte[]>> restored,
      Map<String, Object> settings) {
    StreamsBuilder builder = new StreamsBuilder();
    ProcessorSupplier<String, Tick, String, AlarmEvent<R>> supplier =
        KafkaWatermarks.alarm(
            Pipeline.STORE, statistic, alarm, Serdes.String(), Tick.SERDE, options);
    supplier.stores().forEach(builder::addStateStore);
    KStream<String, Tick> ticks = builder.stream("in", Consumed.with(Serdes.String(), Tick.SERDE));
    ticks.process(
        () ->
            new Processor<String, Tick, Void, Void>() {
              @Override
              public void init(ProcessorContext<Void, Void> context) {
                KeyValueStore<Bytes, byte[]> store = context.getStateStore(Pipeline.STORE);
                restored.forEach(entry -> store.put(entry.key, entry.value));
              }

              @Override
              public void process(Record<String, Tick> record) {}
            },
        Pipeline.STORE);
    ticks
        .process(supplier)
        .process(
            () ->
                record -> {
                  events.add(new Keyed<>(record.key(), record.value()));
                  timestamps.add(record.timestamp());
                });
    driver = Pipeline.driver(builder, settings);
    input = driver.createInputTopic("in", Serdes.String().serializer(), Tick.SERDE.serializer());
  }

  static Tick tick(double second, double value) {
    return new Tick(START.toEpochMilli() + Math.round(1000 * second), value);
  }

  void next(String key, Tick tick) {
    next(key, tick, Math.max(0, tick.millis()));
  }

  void next(String key, Tick tick, long timestamp) {
    input.pipeInput(key, tick, timestamp);
  }

  /** Lets the wall clock run, a tick at a time. */
  void idle(int seconds) {
    IntStream.range(0, seconds).forEach(i -> driver.advanceWallClockTime(ofSeconds(1)));
  }

  /** Each event since the last call, as in "a fires at 120". */
  List<String> take() {
    List<String> taken =
        events.stream()
            .map(
                event ->
                    event.key()
                        + (event.value().firing() ? " fires at " : " clears at ")
                        + Duration.between(START, event.value().at()).toSeconds())
            .toList();
    events.clear();
    return taken;
  }

  List<KeyValue<Bytes, byte[]>> changelog() {
    changelog.addAll(Pipeline.newInChangelog(driver));
    return List.copyOf(changelog);
  }

  @Override
  public void close() {
    driver.close();
  }
}
