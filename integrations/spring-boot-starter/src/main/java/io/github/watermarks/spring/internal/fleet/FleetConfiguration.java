package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.history.History;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.objective.Objectives;
import io.github.watermarks.spring.internal.slowest.SlowestRequests;
import io.github.watermarks.spring.internal.support.Instance;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Asks the peers, and answers them. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(FleetProperties.class)
public final class FleetConfiguration {
  @Bean
  OwnReplies watermarksOwnReplies(
      Instance instance,
      SeriesWindows series,
      History history,
      SlowestRequests slowest,
      Objectives objectives) {
    return new OwnReplies(instance, series, history, slowest, objectives);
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

  @Bean
  DetailSurvey watermarksDetailSurvey(OwnReplies own, Rounds rounds) {
    return new DetailSurvey(own, rounds);
  }
}
