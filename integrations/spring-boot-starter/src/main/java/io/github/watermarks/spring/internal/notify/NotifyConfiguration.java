package io.github.watermarks.spring.internal.notify;

import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.state.StateKeeper;
import io.github.watermarks.spring.internal.support.Settings;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;

/** Tells the receivers that the properties name. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(NotifyProperties.class)
public final class NotifyConfiguration {

  /**
   * It hears first, so that no slow listener holds up a notice. It is saved first, so that no crash
   * keeps an alert and loses its notice.
   */
  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE)
  Notifier watermarksNotifier(
      NotifyProperties properties,
      Alerts alerts,
      StateKeeper state,
      Environment environment,
      Time time,
      Tick tick) {
    Settings.requireHeaders(properties.headers(), "notify.headers");
    Wording wording = new Wording(properties.page());
    Receiver.Surroundings shared =
        new Receiver.Surroundings(new Poster(properties.headers()), alerts, state, time);
    List<Receiver> receivers = new ArrayList<>();
    properties
        .webhookUrl()
        .ifPresent(
            url -> receivers.add(new Receiver("webhook", url, new Webhook(wording), shared)));
    Protocol alertmanager =
        new Alertmanager(wording, environment.getProperty("spring.application.name", ""));
    List<URI> urls = properties.alertmanagerUrls();
    for (int i = 0; i < urls.size(); i++) {
      receivers.add(
          new Receiver(
              "alertmanager[" + i + "]",
              Alertmanager.endpointOf(urls.get(i)),
              alertmanager,
              shared));
    }
    Notifier notifier = new Notifier(receivers);
    tick.add(notifier::onTick);
    return notifier;
  }
}
