package io.github.watermarks.dashboard.api;

import io.github.watermarks.dashboard.Settings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.stereotype.Component;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.json.JsonMapper;

/** Turns flows into server-sent events. Demand passes through, so a slow client only lags. */
@Component
class EventStreams {

  private static final Duration PAUSE = Duration.ofMillis(100);

  private static final ServerSentEvent<Object> OVERFLOW =
      ServerSentEvent.<Object>builder(
              "{\"detail\":\"This client fell too far behind, and has missed events.\"}")
          .event("overflow")
          .build();

  /** Never sent: it ends the heartbeats along with the events. */
  private static final ServerSentEvent<Object> END = ServerSentEvent.builder().event("end").build();

  private final AtomicInteger open = new AtomicInteger();
  private final Duration heartbeat;
  private final JsonMapper json;

  EventStreams(Settings settings, MeterRegistry meters, JsonMapper json) {
    this.json = json;
    this.heartbeat = settings.heartbeat();
    Gauge.builder("dashboard.streams", open::get).register(meters);
  }

  /**
   * The heartbeat sends the headers at once, keeps proxies patient and finds vanished clients. A
   * client that has fallen too far behind is told so and let go, and can reconnect.
   */
  Flux<ServerSentEvent<Object>> of(Flux<?> flow) {
    // Spring encodes anything but text into a pooled buffer, which can leak if the client vanishes.
    Flux<ServerSentEvent<Object>> events =
        flow.map(data -> ServerSentEvent.<Object>builder(json.writeValueAsString(data)).build())
            .onErrorReturn(Exceptions::isOverflow, OVERFLOW)
            .concatWithValues(END);
    Flux<ServerSentEvent<Object>> heartbeats =
        Flux.interval(Duration.ZERO, heartbeat)
            .onBackpressureDrop()
            .map(tick -> ServerSentEvent.builder().comment("heartbeat").build());
    return Flux.merge(1, events, heartbeats)
        .takeWhile(event -> !event.equals(END))
        .doOnSubscribe(subscription -> open.incrementAndGet())
        .doFinally(signal -> open.decrementAndGet());
  }

  Flux<ServerSentEvent<Object>> paced(Flux<?> changes) {
    return of(tenASecond(changes));
  }

  /**
   * At most ten a second. It asks for the next only after a pause, and the tracker keeps the latest
   * until then; {@code sample} would delay the first, and fail a client that has no demand.
   */
  static <T> Flux<T> tenASecond(Flux<T> changes) {
    return changes.concatMap(
        change -> Mono.just(change).concatWith(Mono.delay(PAUSE).then(Mono.empty())), 0);
  }
}
