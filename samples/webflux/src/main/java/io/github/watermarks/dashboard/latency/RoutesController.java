package io.github.watermarks.dashboard.latency;

import io.github.watermarks.spring.Latencies;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The rows of the starter's page, over its shortest window. */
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
      // The page leaves out its own requests.
      if (series.name().equals("http.server.requests")
          && figures != null
          && !uri.startsWith("/actuator/watermarks")) {
        byRoute.merge(series.tags().get("method") + " " + uri, figures, Latencies.Figures::merge);
      }
    }
    SortedMap<String, Route> routes = new TreeMap<>();
    byRoute.forEach((route, figures) -> routes.put(route, new Route(figures)));
    return routes;
  }
}
