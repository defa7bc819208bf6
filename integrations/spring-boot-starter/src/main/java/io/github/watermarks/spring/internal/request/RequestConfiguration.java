package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.support.Time;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Records the observations. */
@Configuration(proxyBeanMethods = false)
public final class RequestConfiguration {

  @Bean
  ActuatorRoutes watermarksActuatorRoutes(
      ObjectProvider<PathMappedEndpoints> endpoints, Environment environment) {
    return new ActuatorRoutes(endpoints, environment);
  }

  @Bean
  TagReader watermarksTagReader(
      SeriesNames names, ActuatorRoutes actuator, LatencyProperties properties) {
    return new TagReader(names, actuator, properties.maxSeries());
  }

  @Bean
  OpenRequests watermarksOpenRequests(TagReader tags, Time time) {
    return new OpenRequests(tags, time);
  }

  @Bean
  LatencyHandler watermarksObservationHandler(
      OpenRequests open,
      TagReader tags,
      SeriesWindows series,
      InFlightWindows inFlight,
      ObjectProvider<RequestListener> listeners,
      Time time) {
    return new LatencyHandler(
        open, tags, series, inFlight, listeners.orderedStream().toList(), time);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class OnWebFlux {
    @Bean
    UnstoppedRequests watermarksUnstoppedRequests(OpenRequests open) {
      return new UnstoppedRequests(open);
    }
  }
}
