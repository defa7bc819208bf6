package io.github.watermarks.dashboard.series;

import io.github.watermarks.spring.Latencies;
import java.util.List;
import java.util.Map;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Stores the JVM's heap use and the service's own p99, so that the page has something real to show
 * at once.
 */
@Component
class BuiltInSeries {
  private final SeriesStore store;
  private final Latencies latencies;

  BuiltInSeries(SeriesStore store, Latencies latencies) {
    this.store = store;
    this.latencies = latencies;
  }

  @Scheduled(fixedRate = 500)
  void sample() {
    Runtime runtime = Runtime.getRuntime();
    store.tryStore(SeriesStore.HEAP, List.of((runtime.totalMemory() - runtime.freeMemory()) / 1e6));
    store.tryStore(
        SeriesStore.LATENCY,
        latencies
            .quantile("http.server.requests", Map.of(), 0.99)
            .map(p99 -> p99.toNanos() / 1e6)
            .stream()
            .toList());
  }
}
