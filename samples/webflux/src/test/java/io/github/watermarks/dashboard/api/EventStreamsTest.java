package io.github.watermarks.dashboard.api;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.watermarks.dashboard.TestSettings;
import io.github.watermarks.dashboard.series.Marks;
import io.github.watermarks.dashboard.series.Point;
import io.github.watermarks.dashboard.series.SeriesStore;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Flux;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.test.subscriber.TestSubscriber;
import tools.jackson.databind.json.JsonMapper;

/** The streams in virtual time, without a server. */
class EventStreamsTest {

  private static final JsonMapper JSON = new JsonMapper();

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
  private final SeriesStore store = new SeriesStore(TestSettings.aMinute());
  private final EventStreams streams =
      new EventStreams(TestSettings.aMinute(), new SimpleMeterRegistry(), JSON);
  private final TestSubscriber<ServerSentEvent<Object>> stalled =
      TestSubscriber.builder().initialRequest(0).build();

  @BeforeEach
  void makeTheSeries() {
    store.tryStore("test", List.of());
  }

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void changesComeTenASecondAndEndWithTheLatest() {
    List<Marks> sent = new ArrayList<>();
    streams
        .paced(store.changes("test"))
        .mapNotNull(ServerSentEvent::data)
        .cast(String.class)
        .map(text -> JSON.readValue(text, Marks.class))
        .subscribe(sent::add);

    for (double value = 1; value <= 1000; value++) {
      store.tryStore("test", List.of(value));
      clock.advanceTimeBy(ofMillis(1));
    }

    assertThat(sent).hasSize(11).last().extracting(Marks::high).isEqualTo(1000.0);
  }

  @Test
  void aWindowEmptiesAndKeepsItsAllTimeHigh() {
    store.tryStore("test", List.of(7.0));

    clock.advanceTimeBy(ofMinutes(1));

    assertThat(store.marks("test")).isEqualTo(new Marks(null, null, 7.0, null, null));
  }

  @Test
  void aNewHighKeepsTheTimeAtWhichItWasStored() {
    streams.of(store.newHighs("test")).subscribe(stalled);
    store.tryStore("test", List.of(7.0));
    Point stored = store.last("test").orElseThrow();
    await().pollDelay(Duration.ZERO).until(() -> System.currentTimeMillis() > stored.time());

    stalled.request(9);

    assertThat(stalled.getReceivedOnNext())
        .map(ServerSentEvent::data)
        .contains(JSON.writeValueAsString(stored));
  }

  @Test
  void aClientTooFarBehindIsToldSoButNotForOtherSeries() {
    List<Double> rising = IntStream.range(0, 70_000).asDoubleStream().boxed().toList();
    streams.of(store.newHighs("test")).subscribe(stalled);

    store.tryStore("other", rising);
    store.tryStore("test", rising);
    stalled.request(Long.MAX_VALUE);

    List<ServerSentEvent<Object>> events = stalled.getReceivedOnNext();
    assertThat(events)
        .hasSizeBetween(65_537, 65_545)
        .last()
        .extracting(ServerSentEvent::event)
        .isEqualTo("overflow");
    assertThat(stalled.isTerminatedComplete()).isTrue();
  }

  @Test
  void heartbeatsGoOnAfterAnHourWithoutDemand() {
    streams.of(Flux.never()).subscribe(stalled);
    clock.advanceTimeBy(ofHours(1));

    stalled.request(Long.MAX_VALUE);
    clock.advanceTimeBy(ofSeconds(20));

    // One that waited, and two new ones.
    assertThat(stalled.getReceivedOnNext())
        .map(ServerSentEvent::comment)
        .containsExactly("heartbeat", "heartbeat", "heartbeat");
  }
}
