package io.github.watermarks.spring.internal.support;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import reactor.core.scheduler.Schedulers;

/** The clocks, the tick and the name of this instance. */
@EnableConfigurationProperties(InstanceProperties.class)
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

  @Bean
  Instance watermarksInstance(InstanceProperties properties, Environment environment) {
    return new Instance(properties, environment);
  }

  @Bean
  Readiness watermarksReadiness(ApplicationContext context, Time time) {
    return new Readiness(context, time);
  }
}
