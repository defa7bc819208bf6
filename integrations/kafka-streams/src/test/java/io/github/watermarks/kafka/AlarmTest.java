package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Alarms.tick;
import static io.github.watermarks.kafka.Pipeline.FORGETFUL;
import static io.github.watermarks.kafka.Pipeline.IN_MEMORY;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlarmTest {

  private static final WindowStatistic<Tick, Double> MEAN =
      Watermarks.movingSummary(Window.eventTime(ofMinutes(1), Tick::time), Tick::price)
          .map(Summary::mean);
  private static final Alarm<Number> HOT = Alarm.above(80, 75);
  private static final Alarm<Object> DEAD = Alarm.silentFor(ofMinutes(5));
  private static final Map<String, Object> EXACTLY_ONCE =
      Map.of("processing.guarantee", "exactly_once_v2");

  @Test
  void theRecipeSendsEachEventToATopicWithItsTime() {
    StreamsBuilder builder = new StreamsBuilder();
    KStream<String, Double> temperatures =
        builder.stream("in", Consumed.with(Serdes.String(), Serdes.Double()));
    WindowStatistic<Double, Double> mean =
        Watermarks.<Double>movingSummary(KafkaWatermarks.recordTime(Duration.ofMinutes(1)))
            .map(Summary::mean);
    Alarm<Number> hot = Alarm.above(80, 75).firingAfter(Duration.ofMinutes(2));
    temperatures
        .process(KafkaWatermarks.alarm("hot", mean, hot, Serdes.String(), Serdes.Double()))
        .to("alarms", Produced.with(Serdes.String(), WatermarkSerdes.alarmEvent(Serdes.Double())));

    try (TopologyTestDriver driver = Pipeline.driver(builder, Map.of())) {
      driver
          .createInputTopic("in", Serdes.String().serializer(), Serdes.Double().serializer())
          .pipeKeyValueList(
              Collections.nCopies(5, KeyValue.pair("oven", 90.0)), Alarms.START, ofSeconds(50));

      Instant at = Alarms.START.plusSeconds(120);
      assertThat(
              driver
                  .createOutputTopic(
                      "alarms",
                      Serdes.String().deserializer(),
                      WatermarkSerdes.alarmEvent(Serdes.Double()).deserializer())
                  .readRecordsToList())
          .map(record -> List.of(record.key(), record.value(), record.getRecordTime()))
          .containsExactly(
              List.of("oven", new AlarmEvent<>(true, Alarms.START, at, Optional.of(90.0)), at));
    }
  }

  @Test
  void aDeadSensorIsFoundByThePaceOfTheOthersAndThenByTheClock() {
    try (var alarms = new Alarms<>(MEAN, DEAD, FORGETFUL)) {
      alarms.next("dead", tick(0, 20));
      IntStream.rangeClosed(0, 50).forEach(i -> alarms.next("alive", tick(10 * i, 20)));
      assertThat(alarms.take()).containsExactly("dead fires at 300");

      alarms.driver.advanceWallClockTime(ofSeconds(359));
      assertThat(alarms.take()).isEmpty();
      alarms.idle(1);
      assertThat(alarms.take()).containsExactly("alive fires at 800");
      assertThat(Pipeline.metric(alarms.driver, "firing-keys")).isEqualTo(2);
    }
  }

  @Test
  void anHourOfDowntimeIsNoSilenceButOneInTheBacklogIs() {
    List<KeyValue<Bytes, byte[]>> changelog;
    try (var alarms = new Alarms<>(MEAN, DEAD, IN_MEMORY)) {
      feed(alarms, 0, 600, "a", "b", "c");
      changelog = alarms.changelog();
    }

    try (var alarms = new Alarms<>(MEAN, DEAD, IN_MEMORY, changelog, Map.of())) {
      alarms.driver.advanceWallClockTime(ofHours(1));
      alarms.idle(30);
      feed(alarms, 610, 2000, "a", "b", "c");
      feed(alarms, 2010, 4200, "a", "b");

      assertThat(alarms.take()).containsExactly("c fires at 2300");
    }
  }

  @Test
  void aSilenceGoesOnAfterARestartOnceABacklogHasHadItsChance() {
    List<KeyValue<Bytes, byte[]>> changelog;
    try (var alarms = new Alarms<>(MEAN, DEAD, IN_MEMORY)) {
      alarms.next("a", tick(0, 20));
      alarms.idle(355);
      changelog = alarms.changelog();
    }

    try (var alarms = new Alarms<>(MEAN, DEAD, IN_MEMORY, changelog, Map.of())) {
      alarms.idle(60);
      assertThat(alarms.take()).isEmpty();
      alarms.idle(40);
      assertThat(alarms.take()).containsExactly("a fires at 300");
    }
  }

  @Test
  void whatFiresStaysSoUntilANewRuleClearsIt() {
    List<KeyValue<Bytes, byte[]>> changelog;
    try (var alarms = new Alarms<>(MEAN, HOT, IN_MEMORY, List.of(), EXACTLY_ONCE)) {
      IntStream.range(0, 5).forEach(i -> alarms.next("a", tick(i, 90)));
      assertThat(alarms.take()).containsExactly("a fires at 0");
      changelog = alarms.changelog();
    }

    try (var alarms =
        new Alarms<>(MEAN, Alarm.above(100, 60), IN_MEMORY, changelog, EXACTLY_ONCE)) {
      assertThat(Pipeline.metric(alarms.driver, "firing-keys")).isEqualTo(1);
      alarms.next("a", tick(100, 70));
      assertThat(alarms.take()).isEmpty();
      alarms.next("a", tick(200, 50));
      assertThat(alarms.take()).containsExactly("a clears at 200");
      assertThat(Pipeline.metric(alarms.driver, "firing-keys")).isZero();
    }
  }

  @Test
  void aShorterWaitHoldsForKeysThatAreNeverHeardAgain() {
    List<KeyValue<Bytes, byte[]>> changelog;
    try (var alarms = new Alarms<>(MEAN, Alarm.silentFor(ofDays(1)), IN_MEMORY)) {
      IntStream.range(0, 3000).forEach(i -> alarms.next("key" + i, tick(0, 20)));
      changelog = alarms.changelog();
    }

    try (var alarms =
        new Alarms<>(MEAN, DEAD, IN_MEMORY.cache(10, Long.MAX_VALUE), changelog, Map.of())) {
      alarms.idle(362);

      assertThat(alarms.take())
          .hasSize(3000)
          .doesNotHaveDuplicates()
          .allMatch(event -> event.endsWith(" fires at 300"));
    }
  }

  @Test
  void idleAndATombstoneRetireAKeyAndLeaveNothing() {
    try (var alarms = new Alarms<>(MEAN, HOT, IN_MEMORY.idle(ofMinutes(10)).deleteOnTombstone())) {
      alarms.next("sold", tick(0, 90));
      alarms.next("burnt", tick(0, 90));
      alarms.next("sold", null, tick(30, 0).millis());
      alarms.idle(760);

      assertThat(alarms.events.subList(2, 4)).allMatch(event -> event.value().value().isEmpty());
      assertThat(alarms.take())
          .containsExactly(
              "sold fires at 0", "burnt fires at 0", "sold clears at 30", "burnt clears at 600");
      try (KeyValueIterator<Bytes, byte[]> entries =
          alarms.driver.<Bytes, byte[]>getKeyValueStore(Pipeline.STORE).all()) {
        assertThat(entries)
            .toIterable()
            .as("the description and the time")
            .map(entry -> (int) entry.key.get()[0])
            .containsExactly(0, 7);
      }
    }
  }

  @Test
  void anEventOfAWrongClockGetsATimestampThatABrokerTakes() {
    try (var alarms = new Alarms<>(MEAN, HOT, IN_MEMORY)) {
      alarms.next("ahead", new Tick(Long.MAX_VALUE / 2, 90), 0);
      alarms.next("before 1970", new Tick(-5000, 90), 0);

      assertThat(alarms.events)
          .map(event -> event.value().at().toEpochMilli())
          .containsExactly(Long.MAX_VALUE / 2, -5000L);
      assertThat(alarms.timestamps)
          .hasSize(2)
          .allMatch(time -> time >= 0 && time <= System.currentTimeMillis());
    }
  }

  @Test
  void aRuleThatThrowsCostsNoOtherKeyItsRecordOrItsEvent() {
    Alarm<Double> picky =
        Alarm.when(
            mean -> {
              if (mean == 13) {
                throw new ArithmeticException("unlucky");
              }
              return mean > 80;
            });
    try (var alarms = new Alarms<>(MEAN, picky, IN_MEMORY)) {
      alarms.next("bad", tick(0, 1));
      alarms.next("bad", tick(1, 13));
      feed(alarms, 0, 400, "good");
      alarms.next("good", tick(500, 90));

      assertThat(alarms.take()).containsExactly("good fires at 500");
      assertThatThrownBy(() -> alarms.idle(1))
          .hasStackTraceContaining("the alarm of key bad failed")
          .hasRootCauseMessage("unlucky");
    }
  }

  @Test
  void aWindowOnTheClockAndAStoreOfWindowsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                KafkaWatermarks.alarm(
                    "hot",
                    Watermarks.<Double>max(Window.time(ofMinutes(1))),
                    HOT,
                    Serdes.String(),
                    Serdes.Double()))
        .withMessageContaining("follow the clock");

    try (var windows =
        new Pipeline<>(
            KafkaWatermarks.perKey(Pipeline.STORE, MEAN, Serdes.String(), Tick.SERDE, IN_MEMORY),
            Tick.SERDE)) {
      windows.next("a", tick(0, 1));
      assertThatThrownBy(() -> new Alarms<>(MEAN, HOT, IN_MEMORY, windows.changelog(), Map.of()))
          .hasStackTraceContaining("it holds windows, not alarms");
    }
  }

  /** Many keys that each report once a second, or once in each span. */
  @ParameterizedTest
  @ValueSource(ints = {1, 60})
  void aRecordThatChangesNothingWritesLittleMoreThanPerKeyDoes(int seconds) {
    try (var alarms = new Alarms<>(MEAN, HOT, IN_MEMORY);
        var windows =
            new Pipeline<>(
                KafkaWatermarks.perKey(
                    Pipeline.STORE, MEAN, Serdes.String(), Tick.SERDE, IN_MEMORY),
                Tick.SERDE)) {
      for (int i = 0; i < 20_000; i++) {
        Tick tick = tick(i * seconds / 100.0, i % 7);
        alarms.next("key" + i % 100, tick);
        windows.next("key" + i % 100, tick, tick.millis());
      }

      assertThat(alarms.changelog().stream().mapToDouble(Pipeline::size).sum())
          .isLessThan(1.5 * windows.changelog().stream().mapToDouble(Pipeline::size).sum());
    }
  }

  private static void feed(Alarms<?> alarms, int from, int to, String... keys) {
    for (int second = from; second <= to; second += 10) {
      for (String key : keys) {
        alarms.next(key, tick(second, 20));
      }
    }
  }
}
