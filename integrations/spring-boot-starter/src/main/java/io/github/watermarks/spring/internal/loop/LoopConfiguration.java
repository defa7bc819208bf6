package io.github.watermarks.spring.internal.loop;

import io.github.watermarks.spring.internal.request.OpenRequests;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.support.Time;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Watches the event loops, if the server has any. */
@Configuration(proxyBeanMethods = false)
public final class LoopConfiguration {

  @Bean
  EventLoops watermarksEventLoops(Grid grid, Time time) {
    return new EventLoops(grid, time);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  @ConditionalOnClass(name = "reactor.netty.Connection")
  static final class OnNetty {
    @Bean
    LoopFilter watermarksLoopFilter(EventLoops loops, OpenRequests open) {
      return new LoopFilter(loops, open);
    }
  }
}
