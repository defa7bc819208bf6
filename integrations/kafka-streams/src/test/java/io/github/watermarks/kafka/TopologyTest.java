package io.github.watermarks.kafka;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.Distribution;
import io.github.watermarks.MinMax;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.kstream.Suppressed;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The processors among other steps, and the code in docs/kafka.md. */
class TopologyTest {

  private static final Consumed<String, Long> LONGS = Consumed.with(Serdes.String(), Serdes.Long());

  private final StreamsBuilder builder = new StreamsBuilder();
  private final KStream<String, Long> latencies = builder.stream("in", LONGS);
  private final List<Object> results = new ArrayList<>();
  private TopologyTestDriver driver;

  @AfterEach
  void close() {
    if (driver != null) {
      driver.close();
    }
  }

  @Test
  void theMaxOfTheLastFiveMinutesIsOneStatement() {
    KStream<String, Long> peaks =
        latencies.processValues(
            KafkaWatermarks.perKey(
                "peaks",
                Watermarks.<Long>max(KafkaWatermarks.recordTime(Duration.ofMinutes(5))),
                Serdes.String(),
                Serdes.Long()));
    collect(peaks);

    send("in", "a", 9L, 0);
    send("in", "a", 4L, 299_999);
    send("in", "a", 1L, 300_000);
    send("in", "a", 99L, 0);

    assertThat(results).containsExactly(9L, 9L, 4L, 4L);
    assertThat(metric("ignored-records-total")).isEqualTo(1.0);
  }

  @Test
  void aReplayUsesEachRecordsOwnTimestamp() {
    WindowStatistic<Long, Double> rate =
        Watermarks.rate(KafkaWatermarks.recordTime(ofSeconds(10)), x -> x);
    collect(
        latencies.processValues(
            KafkaWatermarks.perKey(
                "rates", rate, Serdes.String(), Serdes.Long(), Pipeline.FORGETFUL)));

    send("in", "a", 6L, 100_000);
    send("in", "b", 1L, 900_000);
    send("in", "a", 2L, 104_000);
    send("in", "b", 1L, 900_000);
    send("in", "a", 3L, 112_000);
    send("in", null, 3L, 112_000);

    assertThat(results).containsExactly(0.6, 0.1, 1.0, 0.2, 0.5);
    assertThat(List.of(metric("cache-misses-total"), metric("skipped-records-total")))
        .containsExactly(3.0, 1.0);
    assertThatIllegalStateException()
        .isThrownBy(() -> Tracker.of(rate).store(1L))
        .withMessageContaining("recordTime");
  }

  @Test
  void oneSupplierOnTwoStreamsKeepsOneWindowForEachKey() {
    FixedKeyProcessorSupplier<String, Long, Long> sums = sums(Pipeline.IN_MEMORY);
    collect(latencies.processValues(sums));
    collect(builder.stream("other", LONGS).processValues(sums));

    send("in", "key", 1L, 0);
    send("other", "key", 10L, 0);
    send("in", "key", 100L, 0);
    send("other", "key", 1000L, 0);

    assertThat(results).containsExactly(1L, 11L, 111L, 1111L);
  }

  @Test
  void aTombstoneDeletesItsKeyAndGoesOnAndASweepIsCounted() {
    collect(
        latencies.processValues(sums(Pipeline.IN_MEMORY.deleteOnTombstone().idle(ofSeconds(1)))));

    send("in", "a", 1L, 0);
    send("in", "a", null, 0);
    send("in", "a", 10L, 0);
    send("in", "b", 5L, 5000);

    assertThat(results).containsExactly(1L, null, 10L, 5L);
    assertThat(metric("swept-keys-total")).isEqualTo(1.0);
  }

  @Test
  void aFlowOfNewHighsStartsAfreshAtATombstoneAndDoesNotPassItOn() {
    collect(
        latencies.processValues(
            KafkaWatermarks.newHigh(
                "highs",
                Window.all(),
                Comparator.<Long>naturalOrder(),
                Serdes.String(),
                Serdes.Long(),
                Pipeline.IN_MEMORY.deleteOnTombstone())));

    send("in", "a", 5L, 0);
    send("in", "a", 4L, 0);
    send("in", "a", null, 0);
    send("in", "a", 1L, 0);

    assertThat(results).containsExactly(5L, 1L);
    assertThat(metric("ignored-records-total")).isEqualTo(0.0);
  }

  @Test
  void aStepThatChangesWhatItIsGivenChangesNoWindow() {
    Comparator<byte[]> order = Comparator.comparingInt(bytes -> bytes[0]);
    Window<Object> three = Window.count(3);
    Serde<byte[]> arrays = Serdes.ByteArray();
    Supplier<KStream<String, byte[]>> mutable =
        () -> latencies.mapValues(x -> new byte[] {x.byteValue()});
    List.of(
            mutable
                .get()
                .processValues(
                    KafkaWatermarks.newHigh(
                        "highs", three, order, Serdes.String(), arrays, Pipeline.IN_MEMORY)),
            mutable
                .get()
                .processValues(
                    KafkaWatermarks.perKey(
                        "max",
                        Watermarks.max(three, order),
                        Serdes.String(),
                        arrays,
                        Pipeline.IN_MEMORY)),
            mutable
                .get()
                .processValues(
                    KafkaWatermarks.perKey(
                        "pairs",
                        Watermarks.minMax(three, order),
                        Serdes.String(),
                        arrays,
                        Pipeline.IN_MEMORY))
                .mapValues(MinMax::max),
            mutable
                .get()
                .processValues(
                    KafkaWatermarks.perKey(
                        "reduced",
                        Watermarks.movingReduce(three, BinaryOperator.maxBy(order)),
                        Serdes.String(),
                        arrays,
                        Pipeline.IN_MEMORY)))
        .forEach(
            stream ->
                collect(
                    stream.mapValues(
                        bytes -> {
                          bytes[0] = (byte) (bytes[0] * 10);
                          return (int) bytes[0];
                        })));

    LongStream.rangeClosed(1, 3).forEach(x -> send("in", "a", x, 0));

    assertThat(results).containsExactly(10, 10, 10, 10, 20, 20, 20, 20, 30, 30, 30, 30);
  }

  @Test
  void aSerdeThatNeedsHeadersFailsOnTheFirstRecord() {
    Serde<Long> needsHeaders =
        Serdes.serdeFrom(
            Serdes.Long().serializer(),
            (topic, bytes) -> {
              throw new IllegalStateException("no type in the headers");
            });
    collect(
        latencies.processValues(
            KafkaWatermarks.perKey(
                "max",
                Watermarks.<Long>allTime(),
                Serdes.String(),
                needsHeaders,
                Pipeline.IN_MEMORY)));

    assertThatThrownBy(() -> send("in", "a", 1L, 0))
        .hasStackTraceContaining("a store keeps no headers");
  }

  @Test
  void aClassCastExceptionReachesTheHandler() {
    WindowStatistic<Long, Summary> fragile =
        Watermarks.movingSummary(Window.all(), x -> x == 0 ? (Double) (Object) x : x.doubleValue());
    collect(
        latencies
            .processValues(
                KafkaWatermarks.perKey(
                    "sums", fragile, Serdes.String(), Serdes.Long(), Pipeline.IN_MEMORY))
            .mapValues(Summary::sum));
    start(
        Map.of(
            StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG,
            LogAndContinueProcessingExceptionHandler.class));

    send("in", "a", 0L, 0);
    send("in", "a", 2L, 0);

    assertThat(results).containsExactly(2.0);
  }

  @Test
  void aStoreNameThatKafkaRefusesIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                KafkaWatermarks.perKey(
                    "p99 latency", Watermarks.<Long>allTime(), Serdes.String(), Serdes.Long()))
        .withMessageContaining("storeName");
  }

  @Test
  void theDistributionsOfManyKeysMergeIntoOneP99() {
    Window<Object> lastMinute =
        KafkaWatermarks.recordTime(Duration.ofMinutes(1)).resolution(Duration.ofSeconds(5));
    KStream<String, Double> fleetP99 =
        latencies
            .mapValues(millis -> Distribution.of(0.01, millis))
            .selectKey((instance, one) -> "fleet")
            .repartition(Repartitioned.with(Serdes.String(), WatermarkSerdes.distribution()))
            .processValues(
                KafkaWatermarks.perKey(
                    "fleet",
                    Watermarks.movingReduce(lastMinute, Distribution::merge),
                    Serdes.String(),
                    WatermarkSerdes.distribution()))
            .mapValues(all -> all.quantile(0.99));
    collect(fleetP99);

    IntStream.range(0, 200)
        .forEach(
            i -> send("in", i < 195 ? "fast" + i % 2 : "slow", i < 195 ? 10L : 800L, 100L * i));
    send("in", "fast0", 10L, 90_000);

    assertThat(results.subList(199, 201)).containsExactly(800.0, 10.0);
  }

  @Test
  void timeWindowsWithAMergeGiveOneP99AMinuteOverAllKeys() {
    KTable<Windowed<String>, Double> p99s =
        latencies
            .mapValues(millis -> Distribution.of(0.01, millis))
            .groupBy(
                (instance, one) -> "fleet",
                Grouped.with(Serdes.String(), WatermarkSerdes.distribution()))
            .windowedBy(TimeWindows.ofSizeAndGrace(Duration.ofMinutes(1), Duration.ofSeconds(5)))
            .reduce(Distribution::merge)
            .suppress(Suppressed.untilWindowCloses(Suppressed.BufferConfig.unbounded()))
            .mapValues(all -> all.quantile(0.99));
    collect(p99s.toStream());

    IntStream.range(0, 200)
        .forEach(i -> send("in", "instance" + i % 3, i < 195 ? 10L : 800L, 100L * i));
    send("in", "instance0", 1L, 65_000);

    assertThat(results).containsExactly(800.0);
  }

  @Test
  void serdesPassNullThroughAndRefuseDamage() {
    Summary summary = new Summary(9, 2, 3, 1.5, 0.5, 0.7, 1, 2, 1, 1.5);
    byte[] stored =
        HexFormat.of()
            .parseHex(
                "01"
                    + "0000000000000009"
                    + "0000000000000002"
                    + "4008000000000000"
                    + "3ff8000000000000"
                    + "3fe0000000000000"
                    + "3fe6666666666666"
                    + "3ff0000000000000"
                    + "4000000000000000"
                    + "3ff0000000000000"
                    + "3ff8000000000000");

    assertThat(WatermarkSerdes.summary().serializer().serialize("t", summary)).isEqualTo(stored);
    assertThat(WatermarkSerdes.summary().deserializer().deserialize("t", stored))
        .isEqualTo(summary);
    for (Serde<?> serde : List.of(WatermarkSerdes.summary(), WatermarkSerdes.distribution())) {
      assertThat(serde.serializer().serialize("t", null)).isNull();
      assertThat(serde.deserializer().deserialize("t", (byte[]) null)).isNull();
      assertThatThrownBy(() -> serde.deserializer().deserialize("t", new byte[3]))
          .isInstanceOf(SerializationException.class);
    }
  }

  private static FixedKeyProcessorSupplier<String, Long, Long> sums(StateOptions options) {
    return KafkaWatermarks.perKey(
        "sums",
        Watermarks.<Long>movingReduce(Window.count(9), Long::sum),
        Serdes.String(),
        Serdes.Long(),
        options);
  }

  private void collect(KStream<?, ?> stream) {
    stream.foreach((key, value) -> results.add(value));
  }

  private void start(Map<String, Object> settings) {
    driver = Pipeline.driver(builder, settings);
  }

  private void send(String topic, String key, Long value, long timestamp) {
    if (driver == null) {
      start(Map.of());
    }
    driver
        .createInputTopic(topic, Serdes.String().serializer(), Serdes.Long().serializer())
        .pipeInput(key, value, timestamp);
  }

  private Object metric(String name) {
    return driver.metrics().values().stream()
        .filter(metric -> metric.metricName().group().equals("stream-watermarks-metrics"))
        .filter(metric -> metric.metricName().name().equals(name))
        .findFirst()
        .orElseThrow()
        .metricValue();
  }
}
