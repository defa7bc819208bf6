package io.github.watermarks.dashboard.series;

import io.github.watermarks.dashboard.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Reads a {@code dashboard.state-file} that exists. What the starter has saved since then replaces
 * that.
 */
@Component
class StateFileImport {
  private static final Logger LOG = LoggerFactory.getLogger(StateFileImport.class);

  StateFileImport(SeriesStore store, Settings settings) throws IOException {
    Path file = Path.of(settings.stateFile());
    if (!settings.stateFile().isBlank() && Files.isRegularFile(file)) {
      try {
        store.restore(Files.readAllBytes(file));
      } catch (IllegalArgumentException refusal) {
        LOG.warn("Could not restore {}, which stays as it is: {}", file, refusal.getMessage());
      }
    }
  }
}
