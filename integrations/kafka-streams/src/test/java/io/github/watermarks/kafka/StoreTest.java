package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Pipeline.FORGETFUL;
import static io.github.watermarks.kafka.Pipeline.IN_MEMORY;
import static io.github.watermarks.kafka.Pipeline.STORE;
import static io.github.watermarks.kafka.Pipeline.size;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the store holds, and what writing it costs. */
class StoreTest {

  private static final int BROKERS_LIMIT = 1 << 20;

  @ParameterizedTest
  @ValueSource(ints = {1, 100, 1000, 10_000})
  void aRecordCostsAtMostAHundredBytesAtAnySize(int size) {
    int records = Math.max(2000, 4 * size);
    // Falling prices make a max keep them all, which is the most that any statistic keeps.
    try (var pipeline =
        new Pipeline<>(
            KafkaWatermarks.perKey(
                STORE,
                Watermarks.max(Window.count(size), Tick.BY_PRICE),
                Serdes.String(),
                Tick.SERDE,
                IN_MEMORY),
            Tick.SERDE)) {
      IntStream.range(0, records).forEach(i -> pipeline.next("ACME", new Tick(i, -i), i));

      assertThat(pipeline.changelog().stream().mapToLong(Pipeline::size).sum() / records)
          .isLessThanOrEqualTo(100);
    }
  }

  /** What the benchmark runs, with every other record out of order. */
  @ParameterizedTest
  @ValueSource(ints = {100, 1000, 10_000})
  void aRecordOfASummaryInEventTimeCostsUnderAHundredBytes(int size) {
    WindowStatistic<Tick, Summary> summary =
        Watermarks.movingSummary(Window.eventTime(ofMillis(size), Tick::time), Tick::price);
    int records = Math.max(2000, 3 * size);
    try (var pipeline =
        new Pipeline<>(
            KafkaWatermarks.perKey(STORE, summary, Serdes.String(), Tick.SERDE, IN_MEMORY),
            Tick.SERDE)) {
      IntStream.range(0, records).forEach(i -> pipeline.next("ACME", new Tick(i ^ 1, i), i ^ 1));

      assertThat(pipeline.changelog().stream().mapToLong(Pipeline::size).sum() / records)
          .isLessThan(100);
    }
  }

  @Test
  void largeValuesAndWindowsGoInPiecesThatLeaveWithThem() {
    try (var pipeline = new Pipeline<>(oldest(FORGETFUL), Serdes.String())) {
      for (int i = 0; i < 12; i++) {
        assertThat(pipeline.next("a", large(i))).isEqualTo(large(Math.max(0, i - 2)));
        pipeline.next("b", "");
      }
      assertThat(pipeline.changelog()).allMatch(entry -> size(entry) < BROKERS_LIMIT / 3);

      // Medium values, so that the tail soon outgrows the large snapshot, and then small ones.
      IntStream.range(0, 300).forEach(i -> pipeline.next("a", "m".repeat(10_000)));
      IntStream.range(0, 6000).forEach(i -> pipeline.next("a", "s"));

      assertThat(pipeline.entries().stream().mapToInt(Pipeline::size).sum()).isLessThan(3000);
    }
  }

  @Test
  void aSnapshotThatHasLostAPieceIsNamed() {
    Disk disk = new Disk();
    WindowStatistic<String, String> max = Watermarks.<String>max(Window.all());
    disk.start(max, IN_MEMORY).store("a", large(0), 0);
    disk.entries.pollLastEntry();

    assertThatThrownBy(() -> disk.start(max, IN_MEMORY).store("a", "", 0))
        .hasMessage("store disk has lost a piece of a snapshot");
  }

  /** Without transactions, a crash can leave any prefix of the changelog. */
  @Test
  void eachPrefixOfTheChangelogIsAStateThatTheKeyOnceHad() {
    List<KeyValue<Bytes, byte[]>> changelog;
    try (var pipeline = new Pipeline<>(oldest(IN_MEMORY.idle(ofSeconds(1))), Serdes.String())) {
      IntStream.range(0, 9).forEach(i -> pipeline.next("a", large(i)));
      pipeline.next("b", "", 5000);
      changelog = pipeline.changelog();
    }
    Set<Character> seen = new HashSet<>();

    for (int length = 0; length <= changelog.size(); length++) {
      try (var pipeline =
          new Pipeline<>(
              oldest(FORGETFUL), Serdes.String(), changelog.subList(0, length), Map.of())) {
        String first = pipeline.next("a", "x");
        pipeline.next("b", "");
        String second = pipeline.next("a", "y");

        int from = first.charAt(0) - 'A';
        assertThat(first.equals("x") || first.equals(large(from))).isTrue();
        assertThat(
                second.equals(first.equals("x") ? "x" : large(from + 1)) || second.equals(large(0)))
            .isTrue();
        seen.add(first.charAt(0));
      }
    }
    assertThat(seen).containsExactlyInAnyOrder('x', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H');
  }

  @Test
  void anIdleKeyStartsAfreshAndABusyOneStays() {
    for (StateOptions options : List.of(IN_MEMORY, FORGETFUL)) {
      try (var pipeline = new Pipeline<>(oldest(options.idle(ofSeconds(10))), Serdes.String())) {
        pipeline.next("idle", "old", 0);
        pipeline.next("", "old", 1);
        pipeline.next("busy", "old", 1);
        pipeline.next("busy", "new", 9_999);

        assertThat(pipeline.next("idle", "new", 10_000)).isEqualTo("new");
        assertThat(pipeline.next("", "new", 10_000)).isEqualTo("old");
        pipeline.next("other", "", 15_000);
        assertThat(pipeline.next("busy", "newer", 19_998)).isEqualTo("old");
      }
    }
  }

  @Test
  void idleKeysLeaveNothingEvenIfTheyCameBeforeTheOption() {
    List<KeyValue<Bytes, byte[]>> entries;
    try (var pipeline = new Pipeline<>(oldest(IN_MEMORY), Serdes.String())) {
      IntStream.range(0, 24_000).forEach(i -> pipeline.next("key" + i % 12_000, "value", i));
      IntStream.range(0, 4).forEach(i -> pipeline.next("large", large(i), 24_000));
      entries = pipeline.entries();
    }
    try (var pipeline =
        new Pipeline<>(oldest(IN_MEMORY.idle(ofMinutes(1))), Serdes.String(), entries, Map.of())) {
      pipeline.next("last", "value", 100_000);
      pipeline.driver.advanceWallClockTime(ofSeconds(1));

      // The description, and the last key's head and place in the index.
      assertThat(pipeline.entries()).hasSize(3);
    }
  }

  /** The oldest of the last three. */
  private static FixedKeyProcessorSupplier<String, String, String> oldest(StateOptions options) {
    return KafkaWatermarks.perKey(
        STORE,
        Watermarks.movingReduce(Window.count(3), (String older, String newer) -> older),
        Serdes.String(),
        Serdes.String(),
        options);
  }

  private static String large(int number) {
    return Character.toString('A' + number).repeat(400_000);
  }
}
