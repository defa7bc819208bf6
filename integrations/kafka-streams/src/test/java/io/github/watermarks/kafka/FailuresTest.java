package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Pipeline.FORGETFUL;
import static io.github.watermarks.kafka.Pipeline.IN_MEMORY;
import static io.github.watermarks.kafka.Pipeline.STORE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.Codec;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.InternalFixedKeyRecordFactory;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

class FailuresTest {

  private static final Map<String, Object> GO_ON =
      Map.of(
          StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG,
          LogAndContinueProcessingExceptionHandler.class);

  record Total(double sum) {}

  @Test
  void aTimeWindowIsRefusedAtTheCall() {
    Window<Object> minute = Window.time(ofMinutes(1));

    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                KafkaWatermarks.perKey(
                    STORE, Watermarks.<Long>max(minute), Serdes.String(), Serdes.Long()))
        .withMessageContaining("Window.eventTime(");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                KafkaWatermarks.newHigh(
                    STORE, minute, Long::compare, Serdes.String(), Serdes.Long()))
        .withMessageContaining("Window.eventTime(");
  }

  @Test
  void badOptionsAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> IN_MEMORY.idle(ofNanos(5)))
        .withMessageContaining("idle");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> IN_MEMORY.cache(0, 1))
        .withMessageContaining("maxKeys");
    assertThatNullPointerException()
        .isThrownBy(
            () -> KafkaWatermarks.perKey(STORE, Watermarks.<Long>allTime(), null, Serdes.Long()))
        .withMessageContaining("keys");
  }

  @Test
  void aNullKeyOrValueIsSkippedAndLogged() {
    PrintStream console = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try (var pipeline = new Pipeline<>(sums(IN_MEMORY), Tick.SERDE)) {
      assertThat(pipeline.next(null, new Tick(0, 1))).isNull();
      assertThat(pipeline.next("a", null)).isNull();
      assertThat(pipeline.entries()).isEmpty();
    } finally {
      System.setErr(console);
    }
    assertThat(log.toString(UTF_8)).contains("null key or value", "in-0 offset 0", "in-0 offset 1");
  }

  @Test
  void aFailingRecordReachesTheHandlerAndWritesNothing() {
    try (var pipeline = new Pipeline<>(sums(IN_MEMORY), Tick.SERDE)) {
      assertThatThrownBy(() -> pipeline.next("a", new Tick(0, -1))).hasRootCauseMessage("negative");
    }
    try (var pipeline = new Pipeline<>(sums(IN_MEMORY), Tick.SERDE, List.of(), GO_ON)) {
      pipeline.next("a", new Tick(0, 1));
      int written = pipeline.changelog().size();

      assertThat(pipeline.next("a", new Tick(0, -1))).isNull();
      assertThat(pipeline.next("b", new Tick(0, -1))).isNull();
      assertThat(pipeline.next("k".repeat(70_000), new Tick(0, 1))).isNull();

      assertThat(pipeline.changelog()).hasSize(written);
      assertThat(pipeline.next("a", new Tick(0, 2)).sum()).isEqualTo(3);
    }
  }

  @Test
  void aRecordWhoseSnapshotFailsIsNotCounted() {
    AtomicBoolean broken = new AtomicBoolean();
    Codec<Total> codec =
        Codec.of(
            Total.class,
            total -> broken.get() ? null : ByteBuffer.allocate(8).putDouble(total.sum()).array(),
            bytes -> new Total(ByteBuffer.wrap(bytes).getDouble()));
    try (var pipeline =
        new Pipeline<>(totals(IN_MEMORY.codecs(codec)), Tick.SERDE, List.of(), GO_ON)) {
      pipeline.next("a", new Tick(0, 1));
      broken.set(true);
      long taken =
          IntStream.range(0, 50).filter(i -> pipeline.next("a", new Tick(0, 1)) != null).count();
      broken.set(false);

      assertThat(taken).isLessThan(50);
      assertThat(pipeline.next("a", new Tick(0, 1))).isEqualTo(new Total(taken + 2.0));
    }
  }

  @Test
  void aMappedTypeWithNoCodecFailsAtTheFirstRecord() {
    try (var pipeline = new Pipeline<>(totals(IN_MEMORY), Tick.SERDE)) {
      assertThatThrownBy(() -> pipeline.next("a", new Tick(0, 1)))
          .rootCause()
          .hasMessageContaining("no codec for " + Total.class.getName());
    }
  }

  @Test
  void aReplayTellsNoListenerAndIgnoresWhatWasIgnored() {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.ofEpochMilli(100));
    List<Tick> ignored = new ArrayList<>();
    Clock clock = ((InstantSource) now::get).withZone(ZoneOffset.UTC);
    Window<Tick> window =
        Window.eventTime(ofMillis(50), Tick::time)
            .maxAhead(Duration.ZERO, clock)
            .onIgnored(ignored::add);
    try (var pipeline =
        new Pipeline<>(
            KafkaWatermarks.perKey(
                STORE,
                Watermarks.movingSummary(window, Tick::price),
                Serdes.String(),
                Tick.SERDE,
                FORGETFUL),
            Tick.SERDE)) {
      List.of(new Tick(100, 1), new Tick(10, 2), new Tick(120, 4))
          .forEach(tick -> pipeline.next("a", tick));
      pipeline.next("b", new Tick(100, 0));
      now.set(Instant.ofEpochMilli(1000));

      assertThat(pipeline.next("a", new Tick(101, 8)).sum()).isEqualTo(9);
      assertThat(ignored).map(Tick::price).containsExactly(2.0, 4.0);
    }
  }

  @Test
  void aRevivedProcessorForgetsWhatTheStoreHasLost() {
    var context = new MockProcessorContext<String, Summary>();
    var supplier = sums(IN_MEMORY);
    var processor = supplier.get();
    List<Double> sums = new ArrayList<>();

    for (int life = 0; life < 2; life++) {
      KeyValueStore<Bytes, byte[]> store =
          Stores.keyValueStoreBuilder(
                  Stores.inMemoryKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray())
              .withLoggingDisabled()
              .build();
      store.init(context.getStateStoreContext(), store);
      context.addStateStore(store);
      processor.init(forwardingTo(sums, context));
      processor.process(InternalFixedKeyRecordFactory.create(new Record<>("a", new Tick(0, 1), 0)));
    }

    assertThat(sums).containsExactly(1.0, 1.0);
  }

  @SuppressWarnings(
      "unchecked") // Kafka's mock is no FixedKeyProcessorContext, so a proxy stands in
  private static FixedKeyProcessorContext<String, Summary> forwardingTo(
      List<Double> sums, Object context) {
    return (FixedKeyProcessorContext<String, Summary>)
        Proxy.newProxyInstance(
            FailuresTest.class.getClassLoader(),
            new Class<?>[] {FixedKeyProcessorContext.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "forward" ->
                      sums.add(((FixedKeyRecord<String, Summary>) arguments[0]).value().sum());
                  case "currentSystemTimeMs" -> 0L;
                  default -> method.invoke(context, arguments);
                });
  }

  private static FixedKeyProcessorSupplier<String, Tick, Summary> sums(StateOptions options) {
    return KafkaWatermarks.perKey(
        STORE,
        Watermarks.movingSummary(Window.all(), FailuresTest::positive),
        Serdes.String(),
        Tick.SERDE,
        options);
  }

  private static FixedKeyProcessorSupplier<String, Tick, Total> totals(StateOptions options) {
    return KafkaWatermarks.perKey(
        STORE,
        Watermarks.movingReduce(
            Window.all(),
            (Tick tick) -> new Total(tick.price()),
            (a, b) -> new Total(a.sum() + b.sum())),
        Serdes.String(),
        Tick.SERDE,
        options);
  }

  private static double positive(Tick tick) {
    if (tick.price() < 0) {
      throw new IllegalStateException("negative");
    }
    return tick.price();
  }
}
