package io.github.watermarks.dashboard.api;

import static org.springframework.http.HttpStatus.CONFLICT;
import static org.springframework.http.HttpStatus.NOT_FOUND;
import static org.springframework.http.HttpStatus.NO_CONTENT;
import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;
import static org.springframework.http.MediaType.APPLICATION_NDJSON_VALUE;
import static org.springframework.http.MediaType.TEXT_EVENT_STREAM_VALUE;

import io.github.watermarks.dashboard.Settings;
import io.github.watermarks.dashboard.series.Marks;
import io.github.watermarks.dashboard.series.SeriesStore;
import java.util.List;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The routes of the series. */
@RestController
@RequestMapping(path = "/api/series", produces = APPLICATION_JSON_VALUE)
class SeriesController {

  record Receipt(int stored) {}

  private final SeriesStore store;
  private final BodyReader bodies;
  private final EventStreams streams;
  private final Settings settings;

  SeriesController(SeriesStore store, BodyReader bodies, EventStreams streams, Settings settings) {
    this.store = store;
    this.bodies = bodies;
    this.streams = streams;
    this.settings = settings;
  }

  @GetMapping
  List<String> names() {
    return store.names();
  }

  @GetMapping("/{name}")
  Marks marks(ServerHttpRequest request) {
    return store.marks(existing(request));
  }

  @DeleteMapping(path = "/{name}", produces = MediaType.ALL_VALUE)
  @ResponseStatus(NO_CONTENT)
  void delete(ServerHttpRequest request) {
    store.delete(existing(request));
  }

  @GetMapping(path = "/{name}/changes", produces = TEXT_EVENT_STREAM_VALUE)
  Flux<ServerSentEvent<Object>> changes(ServerHttpRequest request) {
    return streams.paced(Change.flowOf(store, existing(request)));
  }

  @GetMapping(path = "/{name}/new-highs", produces = TEXT_EVENT_STREAM_VALUE)
  Flux<ServerSentEvent<Object>> newHighs(ServerHttpRequest request) {
    return streams.of(store.newHighs(existing(request)));
  }

  /** An empty array makes the series, so that a client can watch it before its first value. */
  @PostMapping(path = "/{name}", consumes = APPLICATION_JSON_VALUE)
  Mono<Receipt> storeArray(ServerHttpRequest request) {
    String name = SeriesNames.usable(request, settings.maxNameLength());
    return bodies.read(request).map(NumberParser::array).map(values -> store(name, values));
  }

  @PostMapping(
      path = "/{name}",
      consumes = {APPLICATION_NDJSON_VALUE, "application/ndjson"},
      produces = {APPLICATION_JSON_VALUE, APPLICATION_NDJSON_VALUE})
  Mono<Receipt> storeLines(ServerHttpRequest request) {
    String name = SeriesNames.usable(request, settings.maxNameLength());
    return bodies
        .read(request)
        .map(NumberParser::lines)
        .map(values -> values.isEmpty() ? new Receipt(0) : store(name, values));
  }

  private String existing(ServerHttpRequest request) {
    String name = SeriesNames.of(request);
    if (!store.has(name)) {
      throw new ResponseStatusException(NOT_FOUND, "There is no series of this name.");
    }
    return name;
  }

  private Receipt store(String name, List<Double> values) {
    if (!store.tryStore(name, values)) {
      throw new ResponseStatusException(
          CONFLICT,
          "There are already "
              + settings.maxSeries()
              + " series (dashboard.max-series). Delete one first.");
    }
    return new Receipt(values.size());
  }
}
