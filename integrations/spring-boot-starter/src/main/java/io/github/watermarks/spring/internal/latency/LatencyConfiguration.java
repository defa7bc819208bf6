package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.spring.internal.series.MeterFilters;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Keeps the figures of each series. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(LatencyProperties.class)
public final class LatencyConfiguration {

  @Bean
  Grid watermarksGrid(LatencyProperties properties, Time time) {
    return new Grid(properties.spans(), time);
  }

  @Bean
  SeriesNames watermarksSeriesNames(LatencyProperties properties, ListableBeanFactory beans) {
    return new SeriesNames(properties.ignoredTags(), new MeterFilters(beans));
  }

  @Bean
  SeriesWindows watermarksSeries(
      LatencyProperties properties, Grid grid, SeriesNames names, Tick tick) {
    SeriesWindows series = new SeriesWindows(properties, grid, names);
    tick.add(series::onTick);
    return series;
  }

  @Bean
  InFlightWindows watermarksInFlight(LatencyProperties properties, Grid grid) {
    return new InFlightWindows(properties, grid);
  }
}
