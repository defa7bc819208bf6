package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Pipeline.IN_MEMORY;
import static io.github.watermarks.kafka.Pipeline.STORE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The fixtures are stores of format versions 1 and 2, and are never written again. Key "a" has had
 * the prices 0 to 29 at as many milliseconds, and then one that was too late. Key "large" has had 0
 * to 59,999, with 1,000 to a millisecond.
 */
class FormatTest {

  static final Window<Tick> WINDOW = Window.eventTime(ofMillis(100), Tick::time);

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
  @ValueSource(ints = {1, 2})
  void aStoreOfEachVersionOpensAndIsLeftInTheLatest(int version) throws IOException {
    try (var pipeline = new Pipeline<>(supplier(WINDOW), Tick.SERDE, fixture(version), Map.of())) {
      assertThat(pipeline.next("a", new Tick(104, 100)))
          .containsExactly(5.0, 29 * 30 / 2 - 10 + 100.0);
      assertThat(pipeline.next("large", new Tick(100, 5000)))
          .containsExactly(1000.0, (1000 + 59_999) * 29_500.0 + 5000);

      pipeline.driver.advanceWallClockTime(ofSeconds(1));
      pipeline.driver.advanceWallClockTime(ofSeconds(1));
      assertThat(pipeline.entries()).map(entry -> (int) entry.key.get()[0]).containsOnly(0, 2, 3);
    }
  }

  @Test
  void anotherWindowOrALaterVersionStopsTheTask() throws IOException {
    List<KeyValue<Bytes, byte[]>> entries = fixture(1);

    assertThatThrownBy(
            () -> new Pipeline<>(supplier(WINDOW.skipNaN()), Tick.SERDE, entries, Map.of()))
        .hasStackTraceContaining("another statistic or window")
        .hasStackTraceContaining("a new store name");
    entries.get(0).value[1] = 3;
    assertThatThrownBy(() -> new Pipeline<>(supplier(WINDOW), Tick.SERDE, entries, Map.of()))
        .hasStackTraceContaining("later format version");
  }

  /** A line for each entry, with its key and value in hexadecimal. */
  private static List<KeyValue<Bytes, byte[]>> fixture(int version) throws IOException {
    try (InputStream text =
        new GZIPInputStream(
            FormatTest.class.getResourceAsStream("/store-v" + version + ".txt.gz"))) {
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
