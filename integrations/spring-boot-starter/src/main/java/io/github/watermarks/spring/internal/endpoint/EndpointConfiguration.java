package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.fleet.DetailSurvey;
import io.github.watermarks.spring.internal.fleet.FleetSurvey;
import io.github.watermarks.spring.internal.fleet.OwnReplies;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.support.Time;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The endpoint, if it is exposed. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnAvailableEndpoint(endpoint = WatermarksEndpoint.class)
public final class EndpointConfiguration {
  @Bean
  Answers watermarksAnswers(
      LatencyProperties properties,
      OwnReplies own,
      InFlightWindows inFlight,
      FleetSurvey fleet,
      DetailSurvey detail,
      Time time) {
    return new Answers(new JsonParts(properties.quantiles()), own, inFlight, fleet, detail, time);
  }

  @Bean
  WatermarksEndpoint watermarksEndpoint(Answers answers) {
    return new WatermarksEndpoint(answers);
  }

  @Bean
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  WebExtension watermarksOnWebFlux(Answers answers) {
    return new WebExtension(answers, true);
  }

  @Bean
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  WebExtension watermarksOnServlets(Answers answers) {
    return new WebExtension(answers, false);
  }
}
