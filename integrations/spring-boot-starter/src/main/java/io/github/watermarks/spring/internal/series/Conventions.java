package io.github.watermarks.spring.internal.series;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The names that OpenTelemetry and Spring Cloud Gateway have for Spring's observations and tags. A
 * setting means all of them.
 */
public final class Conventions {

  public static final String ROUTE = "uri";
  public static final String METHOD = "method";

  private static final Map<String, List<String>> SYNONYMS =
      Map.of(
          "http.server.requests",
          List.of("http.server.request.duration"),
          "http.client.requests",
          List.of("http.client.request.duration"),
          "status",
          List.of("http.response.status_code", "http.status_code", "reactor.status"),
          "exception",
          List.of("error.type"),
          ROUTE,
          List.of("http.route"),
          METHOD,
          List.of("http.request.method", "http.method"));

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

  public static boolean standsFor(String wanted, String name) {
    return wanted.equals(name) || SYNONYMS.getOrDefault(wanted, List.of()).contains(name);
  }
}
