package io.github.watermarks.dashboard.api;

import io.github.watermarks.dashboard.Settings;
import io.github.watermarks.spring.WatermarksProperties;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells the page what it has to know of the settings. */
@RestController
class PageController {

  record PageSettings(long windowMillis, boolean hasPeers) {}

  private final PageSettings settings;

  PageController(Settings dashboard, WatermarksProperties starter) {
    this.settings =
        new PageSettings(dashboard.window().toMillis(), !starter.fleet().peers().isEmpty());
  }

  @GetMapping("/page/settings")
  PageSettings settings() {
    return settings;
  }
}
