package io.github.watermarks.dashboard.latency;

import io.github.watermarks.spring.Latencies;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Sums the starter's series up by route, over its shortest window. */
@RestController
class RoutesController {

  /** Times are in milliseconds. */
  record Route(double peak, double p50, double p99, double perSecond) {
    Route(Latencies.Figures figures) {
      this(
          figures.millis().max(),
          figures.millis().quantile(0.5),
          figures.millis().quantile(0.99),
          figures.perSecond());
    }
  }

  private final Latencies latencies;
  private final Duration window;

  RoutesController(Latencies latencies) {
    this.latencies = latencies;
    this.window = latencies.windows().get(0);
  }

  @GetMapping("/api/routes")
  SortedMap<String, Route> routes() {
    Map<String, Latencies.Figures> byRoute = new HashMap<>();
    for (Latencies.Series series : latencies.series()) {
      String uri = series.tags().getOrDefault("uri", "");
      Latencies.Figures figures = series.windows().get(window);
      // A request that matched no route has a word in place of a pattern.
      if (series.name().equals("http.server.requests") && uri.startsWith("/") && figures != null) {
        byRoute.merge(uri, figures, Latencies.Figures::merge);
      }
    }
    SortedMap<String, Route> routes = new TreeMap<>();
    byRoute.forEach((uri, figures) -> routes.put(uri, new Route(figures)));
    return routes;
  }
}
