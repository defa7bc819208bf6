package io.github.watermarks.spring;

import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.Outcome;
import io.github.watermarks.spring.internal.series.SeriesId;
import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Records latencies that the caller knows exactly, which no real request has. */
@RestController
class Feed {
  private final SeriesWindows series;

  Feed(SeriesWindows series) {
    this.series = series;
  }

  @GetMapping("/feed")
  String feed(@RequestParam int count, @RequestParam int median) {
    for (double millis : Service.latencies(count, median)) {
      series.record(
          new SeriesId(List.of("fed")), (long) (millis * 1e6), Outcome.SUCCESS, System.nanoTime());
    }
    return "{}";
  }
}
