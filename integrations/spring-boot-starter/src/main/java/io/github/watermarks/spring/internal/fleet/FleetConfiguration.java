package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.history.History;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.loop.EventLoops;
import io.github.watermarks.spring.internal.objective.Objectives;
import io.github.watermarks.spring.internal.request.OpenRequests;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.slowest.ShownUrls;
import io.github.watermarks.spring.internal.slowest.SlowestRequests;
import io.github.watermarks.spring.internal.support.Instance;
import io.github.watermarks.spring.internal.support.Readiness;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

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
      Objectives objectives,
      Alerts alerts,
      OpenRequests open,
      EventLoops loops) {
    return new OwnReplies(
        instance,
        series,
        history,
        slowest,
        filter ->
            new Health(
                objectives.read(), alerts.read(), open.stuck(filter), loops.lag().orElse(null)));
  }

  @Bean
  OwnAddress watermarksOwnAddress(Instance instance, Environment environment) {
    return new OwnAddress(instance, environment);
  }

  @Bean
  Rounds watermarksRounds(
      Peers peers,
      FleetProperties properties,
      ObjectProvider<SslBundles> bundles,
      SeriesNames names,
      ShownUrls urls,
      OwnAddress self) {
    properties.check();
    return new Rounds(
        peers,
        properties,
        workers ->
            new PeerClient(
                peers,
                properties,
                bundles.getIfAvailable(),
                new ShownReplies(names, urls),
                workers),
        self);
  }

  @Bean
  FleetSurvey watermarksFleetSurvey(OwnReplies own, Rounds rounds) {
    return new FleetSurvey(own::to, rounds);
  }

  @Bean
  DetailSurvey watermarksDetailSurvey(OwnReplies own, Rounds rounds) {
    return new DetailSurvey(own, rounds);
  }

  @Bean
  PeerWatch watermarksPeerWatch(
      Rounds rounds,
      OwnAddress self,
      SeriesWindows series,
      Alerts alerts,
      Readiness application,
      Time time,
      Tick tick) {
    PeerWatch watch = new PeerWatch(rounds, self, series.spans(), alerts, application, time);
    tick.add(watch::onTick);
    return watch;
  }
}
