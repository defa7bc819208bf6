package io.github.watermarks.spring.internal.metrics;

import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Offers the gauges of the series. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(GaugeProperties.class)
public final class GaugeConfiguration {
  @Bean
  GaugeSource watermarksLatencyGauges(
      SeriesWindows series, InFlightWindows inFlight, LatencyProperties properties) {
    return new LatencyGauges(series, inFlight, properties.quantiles());
  }
}
