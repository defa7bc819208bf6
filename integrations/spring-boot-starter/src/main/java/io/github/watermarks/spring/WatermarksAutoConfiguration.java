package io.github.watermarks.spring;

import io.github.watermarks.spring.internal.alert.AlertConfiguration;
import io.github.watermarks.spring.internal.alert.AlertListener;
import io.github.watermarks.spring.internal.endpoint.EndpointConfiguration;
import io.github.watermarks.spring.internal.endpoint.NativeHints;
import io.github.watermarks.spring.internal.fleet.FleetConfiguration;
import io.github.watermarks.spring.internal.fleet.FleetProperties;
import io.github.watermarks.spring.internal.fleet.Peers;
import io.github.watermarks.spring.internal.history.HistoryConfiguration;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyConfiguration;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.loop.LoopConfiguration;
import io.github.watermarks.spring.internal.metrics.GaugeConfiguration;
import io.github.watermarks.spring.internal.metrics.GaugeId;
import io.github.watermarks.spring.internal.metrics.GaugeSource;
import io.github.watermarks.spring.internal.migration.MigrationConfiguration;
import io.github.watermarks.spring.internal.notify.NotifyConfiguration;
import io.github.watermarks.spring.internal.objective.ObjectiveConfiguration;
import io.github.watermarks.spring.internal.request.RequestConfiguration;
import io.github.watermarks.spring.internal.slowest.SlowestConfiguration;
import io.github.watermarks.spring.internal.state.StateConfiguration;
import io.github.watermarks.spring.internal.support.SupportConfiguration;
import io.github.watermarks.spring.internal.support.Switch;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;

/**
 * Records latencies unless {@code watermarks.enabled} is false. Each feature has a configuration of
 * its own, and this one ties them to the public types.
 *
 * @since 0.3.0
 */
@AutoConfiguration
@ImportRuntimeHints(NativeHints.class)
@Conditional(Switch.Enabled.class)
@Import({
  SupportConfiguration.class,
  LatencyConfiguration.class,
  RequestConfiguration.class,
  HistoryConfiguration.class,
  SlowestConfiguration.class,
  LoopConfiguration.class,
  AlertConfiguration.class,
  ObjectiveConfiguration.class,
  NotifyConfiguration.class,
  GaugeConfiguration.class,
  StateConfiguration.class,
  MigrationConfiguration.class,
  FleetConfiguration.class,
  EndpointConfiguration.class
})
public final class WatermarksAutoConfiguration {
  WatermarksAutoConfiguration() {}

  @Bean
  Latencies watermarksLatencies(SeriesWindows series, InFlightWindows inFlight, Time time) {
    return new Latencies(series, inFlight, time);
  }

  @Bean
  @ConditionalOnMissingBean
  FleetPeers watermarksFleetPeers(FleetProperties properties) {
    return properties::urls;
  }

  @Bean
  Peers watermarksPeers(FleetPeers peers, FleetProperties properties) {
    return new Peers(
        peers::urls,
        url -> {
          Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
          headers.putAll(properties.headers());
          headers.putAll(peers.headers(url));
          return headers;
        });
  }

  @Bean
  AlertListener watermarksObjectiveEvents(ApplicationEventPublisher events) {
    return change -> events.publishEvent(new ObjectiveEvent(change));
  }

  @Bean
  @Conditional(Switch.Gauges.class)
  @ConditionalOnMissingBean(name = "watermarksGauges")
  TrackerGauges watermarksGauges(List<GaugeSource> sources, Tick tick) {
    return new TrackerGauges(
        () -> {
          Map<GaugeId, Double> all = new HashMap<>();
          sources.forEach(source -> all.putAll(source.gauges()));
          return all;
        },
        tick::add);
  }
}
