package io.github.watermarks.dashboard.api;

import io.github.watermarks.dashboard.Settings;
import io.github.watermarks.spring.FleetPeers;
import java.io.IOException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells the page what it has to know of the settings. */
@RestController
class PageController {

  record PageSettings(long windowMillis, boolean hasPeers) {}

  private final PageSettings settings;

  PageController(Settings dashboard, FleetPeers peers) throws IOException {
    this.settings = new PageSettings(dashboard.window().toMillis(), !peers.urls().isEmpty());
  }

  @GetMapping("/page/settings")
  PageSettings settings() {
    return settings;
  }
}
