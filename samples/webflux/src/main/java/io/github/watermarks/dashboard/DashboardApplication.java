package io.github.watermarks.dashboard;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the service, and says where it is. */
@SpringBootApplication
@EnableConfigurationProperties(Settings.class)
@EnableScheduling
public class DashboardApplication {

  public static void main(String[] args) {
    SpringApplication.run(DashboardApplication.class, args);
  }

  @EventListener
  void printAddress(ApplicationReadyEvent ready) {
    System.out.println(
        ready
            .getApplicationContext()
            .getEnvironment()
            .resolvePlaceholders("Dashboard at http://${server.address}:${local.server.port}/"));
  }
}
