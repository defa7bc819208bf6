package io.github.watermarks.dashboard;

import static org.springframework.http.HttpStatus.CONTENT_TOO_LARGE;
import static org.springframework.http.HttpStatus.TOO_MANY_REQUESTS;
import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;
import static org.springframework.http.MediaType.APPLICATION_NDJSON_VALUE;
import static org.springframework.http.MediaType.APPLICATION_PROBLEM_JSON;
import static org.springframework.http.MediaType.TEXT_EVENT_STREAM_VALUE;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.github.watermarks.dashboard.Series.Marks;
import io.github.watermarks.dashboard.Series.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The HTTP API. */
@RestController
@RequestMapping(path = "/api/series", produces = APPLICATION_JSON_VALUE)
class SeriesController {

  record Receipt(int stored) {}

  /** The marks at {@code time}, with the value stored last so that a chart can plot it. */
  record Change(long time, @JsonUnwrapped Marks marks, @Nullable Point last) {}

  private final SeriesRegistry registry;
  private final BodyReader bodies;
  private final EventStreams streams;
  private final Settings settings;

  SeriesController(
      SeriesRegistry registry, BodyReader bodies, EventStreams streams, Settings settings) {
    this.registry = registry;
    this.bodies = bodies;
    this.streams = streams;
    this.settings = settings;
  }

  @GetMapping
  List<String> names() {
    return registry.names();
  }

  @GetMapping("/{name}")
  Marks marks(@PathVariable String name) {
    return registry.get(name).marks();
  }

  @GetMapping(path = "/{name}/changes", produces = TEXT_EVENT_STREAM_VALUE)
  Flux<ServerSentEvent<Object>> changes(@PathVariable String name) {
    Series series = registry.get(name);
    return streams.paced(
        series
            .changes()
            .map(marks -> new Change(System.currentTimeMillis(), marks, series.last())));
  }

  @GetMapping(path = "/{name}/new-highs", produces = TEXT_EVENT_STREAM_VALUE)
  Flux<ServerSentEvent<Object>> newHighs(@PathVariable String name) {
    // A client that has fallen too far behind is let go, and can reconnect.
    return streams.of(registry.get(name).newHighs()).onErrorComplete(Exceptions::isOverflow);
  }

  @PostMapping(path = "/{name}", consumes = APPLICATION_JSON_VALUE)
  Mono<Receipt> storeArray(@PathVariable String name, ServerHttpRequest request) {
    registry.checkUsable(name);
    return bodies.read(request).map(NumberParser::array).map(values -> store(name, values));
  }

  @PostMapping(
      path = "/{name}",
      consumes = {APPLICATION_NDJSON_VALUE, "application/ndjson"},
      produces = {APPLICATION_JSON_VALUE, APPLICATION_NDJSON_VALUE})
  Mono<Receipt> storeLines(@PathVariable String name, ServerHttpRequest request) {
    registry.checkUsable(name);
    return bodies.read(request).map(NumberParser::lines).map(values -> store(name, values));
  }

  /** Names the type, or an event stream's refusal would itself be sent as an event. */
  @ExceptionHandler
  ResponseEntity<ProblemDetail> refuse(ResponseStatusException refusal) {
    return ResponseEntity.status(refusal.getStatusCode())
        .contentType(APPLICATION_PROBLEM_JSON)
        .body(refusal.getBody());
  }

  private Receipt store(String name, List<Double> values) {
    if (values.size() > settings.maxValues()) {
      throw new ResponseStatusException(
          CONTENT_TOO_LARGE, "Too many values: " + windowLimit() + " Nothing was stored.");
    }
    if (!registry.getOrCreate(name).tryStore(values)) {
      throw new ResponseStatusException(
          TOO_MANY_REQUESTS,
          "The window is full: "
              + windowLimit()
              + " Nothing was stored; retry once some have expired.");
    }
    return new Receipt(values.size());
  }

  private String windowLimit() {
    return "a window holds " + settings.maxValues() + " (dashboard.max-values).";
  }
}
