package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Pipeline.IN_MEMORY;
import static io.github.watermarks.kafka.Pipeline.STORE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The fixtures are stores of each format version, and are never written again. Key "a" has had the
 * prices 0 to 29 at as many milliseconds, and then one that was too late. Key "large" has had 0 to
 * 59,999, with 1,000 to a millisecond. That of version 3 also has a grave, and what a former owner
 * left of "a".
 */
class FormatTest {

  static final Window<Tick> WINDOW = Window.eventTime(ofMillis(100), Tick::time);

  static final WindowStatistic<Tick, Double> MEAN =
      Watermarks.movingSummary(Window.eventTime(ofMinutes(1), Tick::time), Tick::price)
          .map(Summary::mean);
  static final Alarm<Number> HOT = Alarm.above(80, 75).firingAfter(ofMinutes(2));

  static FixedKeyProcessorSupplier<String, Tick, List<Double>> supplier(Window<Tick> window) {
    return KafkaWatermarks.perKey(
        STORE,
        Watermarks.combine(
            Watermarks.min(window, Tick.BY_PRICE),
            Watermarks.movingSummary(window, Tick::price),
            (low, all) -> List.of(low.price(), all.sum())),
        Serdes.String(),
        Tick.SERDE,
        IN_MEMORY);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aStoreOfEachVersionOpensAndIsLeftInTheLatest(int version) throws IOException {
    try (var pipeline =
        new Pipeline<>(supplier(WINDOW), Tick.SERDE, fixture("store-v" + version), Map.of())) {
      assertThat(pipeline.next("a", new Tick(104, 100)))
          .containsExactly(5.0, 29 * 30 / 2 - 10 + 100.0);
      assertThat(pipeline.next("large", new Tick(100, 5000)))
          .containsExactly(1000.0, (1000 + 59_999) * 29_500.0 + 5000);

      assertThat(pipeline.next("deleted", new Tick(100, 3))).containsExactly(3.0, 3.0);
      // Until the grave's time has surely passed.
      pipeline.driver.advanceWallClockTime(ofDays(36_500));
      pipeline.driver.advanceWallClockTime(ofSeconds(1));
      assertThat(pipeline.entries()).map(entry -> (int) entry.key.get()[0]).containsOnly(0, 2, 5);
    }
  }

  @Test
  void anotherWindowOrALaterVersionStopsTheTask() throws IOException {
    List<KeyValue<Bytes, byte[]>> entries = fixture("store-v1");

    assertThatThrownBy(
            () -> new Pipeline<>(supplier(WINDOW.skipNaN()), Tick.SERDE, entries, Map.of()))
        .hasStackTraceContaining("another statistic or window")
        .hasStackTraceContaining("a new store name");
    entries.get(0).value[1] = 4;
    assertThatThrownBy(() -> new Pipeline<>(supplier(WINDOW), Tick.SERDE, entries, Map.of()))
        .hasStackTraceContaining("later format version");
  }

  /**
   * It ends at 300 s. One key has been hot since 0, and its event is in the outbox. One has been
   * since 240, and one died at 100.
   */
  @Test
  void aStoreOfAlarmsGoesOn() throws IOException {
    try (var alarms = new Alarms<>(MEAN, HOT, IN_MEMORY, fixture("alarms-v3"), Map.of())) {
      for (int second = 310; second <= 400; second += 10) {
        alarms.next("firing", Alarms.tick(second, 0));
        alarms.next("waiting", Alarms.tick(second, 85));
        alarms.next("clear", Alarms.tick(second, 20));
      }

      assertThat(alarms.events)
          .map(event -> event.value().value().orElseThrow())
          .containsExactly(90.0, 75.0, 85.0);
      assertThat(alarms.take())
          .containsExactly("firing fires at 120", "firing clears at 310", "waiting fires at 360");
    }
    try (var alarms =
        new Alarms<>(
            MEAN, Alarm.silentFor(ofMinutes(1)), IN_MEMORY, fixture("alarms-v3"), Map.of())) {
      alarms.idle(2);
      assertThat(alarms.take()).contains("dead fires at 160");
    }
  }

  @Test
  void anEventHasTheseBytesForEver() {
    Serde<AlarmEvent<String>> serde = WatermarkSerdes.alarmEvent(Serdes.String());
    Instant since = Instant.ofEpochSecond(-1, 2);
    Instant at = Instant.ofEpochSecond(3, 4);
    String dates = "ffffffffffffffff00000002" + "000000000000000300000004";

    Map.of(
            "0103" + dates + "6869",
            new AlarmEvent<>(true, since, at, Optional.of("hi")),
            "0102" + dates,
            new AlarmEvent<>(false, since, at, Optional.of("")),
            "0101" + dates,
            new AlarmEvent<>(true, since, at, Optional.<String>empty()))
        .forEach(
            (hex, event) -> {
              assertThat(serde.serializer().serialize("t", event))
                  .isEqualTo(HexFormat.of().parseHex(hex));
              assertThat(
                      serde
                          .deserializer()
                          .deserialize("t", new RecordHeaders(), HexFormat.of().parseHex(hex)))
                  .isEqualTo(event);
            });
    assertThat(serde.serializer().serialize("t", null)).isNull();
    assertThat(serde.deserializer().deserialize("t", null)).isNull();
    for (String damaged :
        List.of(
            "",
            "0103",
            "0203" + dates,
            "0107" + dates,
            "0101" + dates + "00",
            "01017f" + dates.substring(2))) {
      assertThatThrownBy(
              () -> serde.deserializer().deserialize("t", HexFormat.of().parseHex(damaged)))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("an alarm's event");
    }
  }

  /** A line for each entry, with its key and value in hexadecimal. */
  private static List<KeyValue<Bytes, byte[]>> fixture(String name) throws IOException {
    try (InputStream text =
        new GZIPInputStream(FormatTest.class.getResourceAsStream("/" + name + ".txt.gz"))) {
      return new String(text.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.split(" ", -1))
          .map(
              parts ->
                  KeyValue.pair(
                      Bytes.wrap(HexFormat.of().parseHex(parts[0])),
                      HexFormat.of().parseHex(parts[1])))
          .toList();
    }
  }
}
