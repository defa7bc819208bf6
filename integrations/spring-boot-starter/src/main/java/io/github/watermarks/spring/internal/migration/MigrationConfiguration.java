package io.github.watermarks.spring.internal.migration;

import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slowest.SlowestRequests;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.support.Time;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Offers the readers of earlier files. */
@Configuration(proxyBeanMethods = false)
public final class MigrationConfiguration {

  @Bean
  SavedState watermarksOldFiles(
      LatencyProperties properties,
      SeriesWindows series,
      InFlightWindows inFlight,
      SlowestRequests slowest,
      Grid grid,
      Time time) {
    return new OldFiles(properties, series, inFlight, slowest, grid, time);
  }
}
