package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import java.util.Collections;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Keeps the slowest requests. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(SlowestProperties.class)
public final class SlowestConfiguration {
  @Bean
  SlowestRequests watermarksSlowestRequests(
      SlowestProperties properties, SeriesWindows series, Time time, Tick tick) {
    SlowestRequests slowest =
        new SlowestRequests(properties.slowest(), Collections.max(series.spans()), time);
    tick.add(slowest::onTick);
    return slowest;
  }
}
