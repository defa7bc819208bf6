package io.github.watermarks.dashboard;

import java.time.Duration;
import java.util.Map;
import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Hands the settings for saving on to the starter, unless that has its own. */
class StarterSettings implements EnvironmentPostProcessor {
  @Override
  public void postProcessEnvironment(
      ConfigurableEnvironment environment, SpringApplication application) {
    String window = environment.getProperty("dashboard.window", "").strip();
    if (window.matches("\\d{1,3}")) {
      throw new IllegalArgumentException(
          "dashboard.window is "
              + window
              + ", which needs a unit: write "
              + window
              + "s or "
              + window
              + "ms");
    }
    String file = environment.getProperty("dashboard.state-file", "");
    Duration saveEvery = Binder.get(environment).bind("dashboard.save-every", Duration.class).get();
    environment
        .getPropertySources()
        .addLast(
            new MapPropertySource(
                "dashboard",
                Map.of(
                    "watermarks.state.directory",
                    file.isBlank() ? "" : file + ".d",
                    "watermarks.state.save-every",
                    saveEvery.toMillis() + "ms")));
  }
}
