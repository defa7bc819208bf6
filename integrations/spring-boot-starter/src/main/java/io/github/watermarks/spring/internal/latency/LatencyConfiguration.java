package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.spring.internal.support.Time;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Records the observations. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(LatencyProperties.class)
public final class LatencyConfiguration {
  @Bean
  SeriesWindows watermarksSeries(LatencyProperties properties, Time time) {
    return new SeriesWindows(properties, time.scheduler());
  }

  @Bean
  InFlightWindows watermarksInFlight(LatencyProperties properties, Time time) {
    return new InFlightWindows(properties, time.scheduler());
  }

  @Bean
  LatencyHandler watermarksObservationHandler(
      LatencyProperties properties, SeriesWindows series, InFlightWindows inFlight, Time time) {
    return new LatencyHandler(properties, series, inFlight, time.scheduler());
  }
}
