package io.github.watermarks.spring.internal.latency;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** OpenTelemetry's names for Spring's observations and tags. A setting means both. */
public final class Conventions {
  static final String STATUS_CODE = "http.response.status_code";

  /** What Reactor's own observations tag the end of a Mono with. */
  static final String REACTOR_STATUS = "reactor.status";

  private static final Map<String, List<String>> SYNONYMS =
      Map.of(
          "http.server.requests", List.of("http.server.request.duration"),
          "http.client.requests", List.of("http.client.request.duration"),
          "status", List.of(STATUS_CODE, REACTOR_STATUS),
          "exception", List.of("error.type"));

  private Conventions() {}

  /** The names, each followed by those that stand for the same. */
  public static Set<String> withSynonyms(Collection<String> names) {
    Set<String> all = new LinkedHashSet<>();
    for (String name : names) {
      all.add(name);
      all.addAll(SYNONYMS.getOrDefault(name, List.of()));
    }
    return all;
  }

  /** The pattern of an HTTP request's path, if the series has one. */
  public static @Nullable String routeOf(SeriesId id) {
    String uri = id.tag("uri");
    return uri == null ? id.tag("http.route") : uri;
  }

  static boolean standsFor(String wanted, String name) {
    return wanted.equals(name) || SYNONYMS.getOrDefault(wanted, List.of()).contains(name);
  }
}
