package io.github.watermarks.dashboard.series;

import java.util.List;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Stores the JVM's heap use, so that the page has something real to show at once. */
@Component
class HeapSampler {

  private final SeriesStore store;

  HeapSampler(SeriesStore store) {
    this.store = store;
  }

  @Scheduled(fixedRate = 500)
  void sample() {
    Runtime runtime = Runtime.getRuntime();
    store.tryStore(SeriesStore.HEAP, List.of((runtime.totalMemory() - runtime.freeMemory()) / 1e6));
  }
}
