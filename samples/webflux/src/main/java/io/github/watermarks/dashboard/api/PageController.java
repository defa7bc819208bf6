package io.github.watermarks.dashboard.api;

import io.github.watermarks.dashboard.Settings;
import io.github.watermarks.dashboard.series.SeriesStore;
import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells the page what it has to know of the settings. */
@RestController
class PageController {

  record PageSettings(long windowMillis, List<String> builtIn) {}

  private final PageSettings settings;

  PageController(Settings dashboard) {
    this.settings =
        new PageSettings(
            dashboard.window().toMillis(), List.of(SeriesStore.HEAP, SeriesStore.LATENCY));
  }

  @GetMapping("/page/settings")
  PageSettings settings() {
    return settings;
  }
}
