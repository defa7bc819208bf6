package io.github.watermarks.dashboard;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.util.unit.DataSize;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.test.subscriber.TestSubscriber;

/** What depends on time, without a server. */
class VirtualTimeTest {

  private static final Settings SETTINGS =
      new Settings(ofMinutes(1), ofSeconds(10), DataSize.ofBytes(99), 64, 9, 1000);

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
  private final SeriesRegistry registry = new SeriesRegistry(SETTINGS, new SimpleMeterRegistry());
  private final EventStreams streams = new EventStreams(SETTINGS, new SimpleMeterRegistry());
  private final Series series = registry.getOrCreate("test");

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void changesComeTenASecondAndEndWithTheLatest() {
    List<Series.Marks> sent = new ArrayList<>();
    streams
        .paced(series.changes())
        .mapNotNull(ServerSentEvent::data)
        .cast(Series.Marks.class)
        .subscribe(sent::add);

    for (double value = 1; value <= 1000; value++) {
      series.tryStore(List.of(value));
      clock.advanceTimeBy(ofMillis(1));
    }

    assertThat(sent).hasSize(11).last().extracting(Series.Marks::high).isEqualTo(1000.0);
  }

  @Test
  void aFullWindowEmptiesAndKeepsItsAllTimeHigh() {
    series.tryStore(Collections.nCopies(1000, 7.0));
    assertThat(series.tryStore(List.of(8.0))).isFalse();

    clock.advanceTimeBy(ofMinutes(1));

    assertThat(series.marks()).isEqualTo(new Series.Marks(null, null, 7.0, null));
    assertThat(series.tryStore(List.of(8.0))).isTrue();
  }

  @Test
  void heartbeatsGoOnAfterAnHourWithoutDemand() {
    TestSubscriber<ServerSentEvent<Object>> client =
        TestSubscriber.builder().initialRequest(0).build();
    streams.of(Flux.never()).subscribe(client);
    clock.advanceTimeBy(ofHours(1));

    client.request(Long.MAX_VALUE);
    clock.advanceTimeBy(ofSeconds(20));

    // One that waited, and two new ones.
    assertThat(client.getReceivedOnNext())
        .map(ServerSentEvent::comment)
        .containsExactly("heartbeat", "heartbeat", "heartbeat");
  }

  @Test
  void latencyLeavesEventStreamsOut() {
    LatencyFilter filter = new LatencyFilter(registry);
    for (MediaType type : List.of(MediaType.APPLICATION_JSON, MediaType.TEXT_EVENT_STREAM)) {
      MockServerWebExchange exchange = MockServerWebExchange.from(MockServerHttpRequest.get("/"));
      exchange.getResponse().getHeaders().setContentType(type);
      filter.filter(exchange, handled -> Mono.empty()).block();
    }

    assertThat(registry.get("latency-ms").marks().summary().count()).isOne();
  }
}
