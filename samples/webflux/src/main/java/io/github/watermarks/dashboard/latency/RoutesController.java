package io.github.watermarks.dashboard.latency;

import java.util.SortedMap;
import java.util.TreeMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Reports the latency of each route. */
@RestController
class RoutesController {

  private final RouteLatency latency;

  RoutesController(RouteLatency latency) {
    this.latency = latency;
  }

  @GetMapping("/api/routes")
  SortedMap<String, RouteLatency.Figures> routes() {
    return new TreeMap<>(latency.routes.values());
  }
}
