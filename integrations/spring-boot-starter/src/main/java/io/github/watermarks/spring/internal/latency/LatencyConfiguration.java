package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.spring.internal.support.Time;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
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
      LatencyProperties properties,
      SeriesWindows series,
      InFlightWindows inFlight,
      ObjectProvider<RequestListener> listeners,
      Time time) {
    return new LatencyHandler(
        properties, series, inFlight, listeners.orderedStream().toList(), time);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class OnWebFlux {
    @Bean
    UnstoppedRequests watermarksUnstoppedRequests(LatencyHandler handler) {
      return new UnstoppedRequests(handler);
    }
  }
}
