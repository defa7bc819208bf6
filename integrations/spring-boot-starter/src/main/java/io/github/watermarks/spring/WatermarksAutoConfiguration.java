package io.github.watermarks.spring;

import io.github.watermarks.Codec;
import io.github.watermarks.Restorable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Records latencies unless {@code watermarks.enabled} is false. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "watermarks.enabled", matchIfMissing = true)
@EnableConfigurationProperties(WatermarksProperties.class)
public final class WatermarksAutoConfiguration {

  private final WatermarksProperties properties;
  private final Scheduler clock = Schedulers.parallel();

  WatermarksAutoConfiguration(WatermarksProperties properties) {
    this.properties = properties;
  }

  @Bean
  SeriesWindows watermarksSeries() {
    return new SeriesWindows(properties, clock);
  }

  @Bean
  InFlightWindows watermarksInFlight() {
    return new InFlightWindows(properties, clock);
  }

  @Bean
  LatencyHandler watermarksObservationHandler(SeriesWindows series, InFlightWindows inFlight) {
    return new LatencyHandler(properties, series, inFlight, clock);
  }

  @Bean
  @ConditionalOnMissingBean
  Latencies watermarksLatencies(SeriesWindows series, InFlightWindows inFlight) {
    return new Latencies(series, inFlight, clock);
  }

  @Bean
  @ConditionalOnMissingBean
  FleetPeers watermarksFleetPeers() {
    return properties.fleet()::peers;
  }

  @Bean
  @ConditionalOnMissingBean
  @ConditionalOnAvailableEndpoint
  WatermarksEndpoint watermarksEndpoint(
      Latencies latencies, SeriesWindows series, FleetPeers peers) {
    return new WatermarksEndpoint(properties, latencies, series, peers);
  }

  @Bean
  @ConditionalOnBooleanProperty("watermarks.gauges.enabled")
  @ConditionalOnMissingBean(name = "watermarksGauges")
  TrackerGauges watermarksGauges(Latencies latencies) {
    return new TrackerGauges(new LatencyGauges(latencies, properties.quantiles())::read);
  }

  @Bean
  StateKeeper watermarksStateKeeper(
      SeriesWindows series, InFlightWindows inFlight, ListableBeanFactory beans) {
    return new StateKeeper(
        properties.state(),
        () ->
            Stream.of(series.savedItems(), inFlight.savedItems(), savedBeans(beans))
                .flatMap(List::stream)
                .toList());
  }

  /** Singletons alone, since a bean of another scope has no one instance to save. */
  private static List<SavedItem> savedBeans(ListableBeanFactory beans) {
    Map<String, Codec<?>> codecs = new LinkedHashMap<>();
    for (String name : beans.getBeanNamesForType(Codec.class, false, true)) {
      codecs.put(name, (Codec<?>) beans.getBean(name));
    }
    return beans.getBeansOfType(Restorable.class, false, true).entrySet().stream()
        .map(bean -> SavedItem.ofBean(bean.getKey(), bean.getValue(), codecs))
        .toList();
  }
}
