package io.github.watermarks.spring.internal.history;

import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Notes the history on the tick. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(HistoryProperties.class)
public final class HistoryConfiguration {
  @Bean
  History watermarksHistory(
      HistoryProperties properties,
      LatencyProperties latency,
      SeriesWindows series,
      SeriesNames names,
      Time time,
      Tick tick) {
    History history = new History(properties, latency, series, names, time);
    tick.add(history::onTick);
    return history;
  }
}
