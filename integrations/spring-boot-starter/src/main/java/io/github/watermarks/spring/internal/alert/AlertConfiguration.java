package io.github.watermarks.spring.internal.alert;

import io.github.watermarks.spring.internal.history.History;
import io.github.watermarks.spring.internal.state.StateKeeper;
import io.github.watermarks.spring.internal.support.Instance;
import io.github.watermarks.spring.internal.support.Time;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

/** Keeps the alerts. */
@Configuration(proxyBeanMethods = false)
public final class AlertConfiguration {

  @Bean
  Alerts watermarksAlerts(
      Instance instance,
      Time time,
      History history,
      ObjectProvider<AlertListener> listeners,
      StateKeeper state) {
    return new Alerts(
        instance,
        time,
        history.keep(),
        SingletonSupplier.of(() -> listeners.orderedStream().toList()),
        state);
  }
}
