package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.support.Instance;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Asks the peers, and answers them. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(FleetProperties.class)
public final class FleetConfiguration {
  @Bean
  OwnReplies watermarksOwnReplies(Instance instance, SeriesWindows series) {
    return new OwnReplies(instance, series);
  }

  @Bean
  Rounds watermarksRounds(Peers peers, FleetProperties properties) {
    properties.check();
    return new Rounds(peers, properties);
  }

  @Bean
  FleetSurvey watermarksFleetSurvey(OwnReplies own, Rounds rounds) {
    return new FleetSurvey(own::to, rounds);
  }
}
