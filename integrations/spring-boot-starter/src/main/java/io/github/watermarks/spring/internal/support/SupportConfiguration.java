package io.github.watermarks.spring.internal.support;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import reactor.core.scheduler.Schedulers;

/** The clocks and the tick. */
@Configuration(proxyBeanMethods = false)
public final class SupportConfiguration {
  @Bean
  Time watermarksTime() {
    return new Time(Schedulers.parallel());
  }

  @Bean
  Tick watermarksTick() {
    return new Tick();
  }
}
