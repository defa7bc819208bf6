package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.fleet.FleetProperties;
import io.github.watermarks.spring.internal.fleet.Peers;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The endpoint, if it is exposed. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnAvailableEndpoint(endpoint = WatermarksEndpoint.class)
public final class EndpointConfiguration {
  @Bean
  WatermarksEndpoint watermarksEndpoint(
      LatencyProperties properties,
      InFlightWindows inFlight,
      SeriesWindows series,
      Peers peers,
      FleetProperties settings) {
    return new WatermarksEndpoint(properties, inFlight, series, peers, settings);
  }
}
