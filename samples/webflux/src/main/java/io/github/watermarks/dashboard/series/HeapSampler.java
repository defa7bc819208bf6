package io.github.watermarks.dashboard;

import java.util.List;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Stores the JVM's heap use, so that the page has something real to show at once. */
@Component
class HeapSampler {

  private final Series heap;

  HeapSampler(SeriesRegistry registry) {
    this.heap = registry.getOrCreate("heap-mb");
  }

  @Scheduled(fixedRate = 500)
  void sample() {
    Runtime runtime = Runtime.getRuntime();
    heap.tryStore(List.of((runtime.totalMemory() - runtime.freeMemory()) / 1e6));
  }
}
