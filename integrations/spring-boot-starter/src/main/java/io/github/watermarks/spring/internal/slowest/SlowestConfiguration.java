package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import java.util.Set;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Keeps the slowest and the failed requests. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(SlowestProperties.class)
public final class SlowestConfiguration {

  @Bean
  ShownUrls watermarksShownUrls(SlowestProperties properties) {
    return new ShownUrls(Set.copyOf(properties.showPathVariables()));
  }

  @Bean
  SlowestRequests watermarksSlowestRequests(
      SlowestProperties properties,
      ShownUrls urls,
      SeriesNames names,
      Grid grid,
      Time time,
      Tick tick) {
    SlowestRequests slowest = new SlowestRequests(properties.slowest(), urls, names, grid, time);
    tick.add(slowest::onTick);
    return slowest;
  }
}
