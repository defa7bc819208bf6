package io.github.watermarks.incident;

import io.github.watermarks.spring.FleetPeers;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.Disposable;

/**
 * Starts three instances of the {@link Shop} in one process, as a fleet, and sends them traffic.
 */
public final class IncidentDemo implements AutoCloseable {
  private static final int INSTANCES = 3;

  private final List<ConfigurableApplicationContext> shops = new ArrayList<>();
  private final List<URI> urls = new CopyOnWriteArrayList<>();
  private final Incident incident = new Incident();
  private final Disposable traffic;

  /** With a first port of 0, each takes any free one. */
  IncidentDemo(int firstPort, String... settings) {
    FleetPeers peers = () -> urls.stream().map(url -> url.resolve("actuator/watermarks")).toList();
    for (int i = 0; i < INSTANCES; i++) {
      var shop =
          new SpringApplicationBuilder(Shop.class)
              .properties(
                  "server.port=" + (firstPort == 0 ? 0 : firstPort + i),
                  "watermarks.instance-name=shop-" + (i + 1))
              .initializers(
                  context -> {
                    context.getBeanFactory().registerSingleton("peers", peers);
                    context.getBeanFactory().registerSingleton("incident", incident);
                  })
              .run(settings);
      shops.add(shop);
      urls.add(
          URI.create(
              "http://127.0.0.1:" + shop.getEnvironment().getProperty("local.server.port") + "/"));
    }
    this.traffic = Traffic.sendTo(List.copyOf(urls));
  }

  public static void main(String[] args) {
    String firstPort = System.getenv().getOrDefault("FIRST_PORT", "8081");
    URI first = new IncidentDemo(Integer.parseInt(firstPort), args).url(0);
    System.out.println("The page:                   " + first + "actuator/watermarks/ui");
    System.out.println("Start or end the incident:  " + first);
  }

  URI url(int instance) {
    return urls.get(instance);
  }

  /** Only its server, since the instances share their event loops. */
  void stop(int instance) {
    Objects.requireNonNull(((WebServerApplicationContext) shops.get(instance)).getWebServer())
        .stop();
  }

  @Override
  public void close() {
    traffic.dispose();
    shops.forEach(ConfigurableApplicationContext::close);
  }
}
