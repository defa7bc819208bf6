package io.github.watermarks.dashboard.series;

import io.github.watermarks.dashboard.Settings;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Restores the series before the server starts, and saves them now and then and at the end. */
@Component
class Persistence {

  private static final Logger LOG = LoggerFactory.getLogger(Persistence.class);

  private final SeriesStore store;
  private final @Nullable StateFile file;

  /** If it throws there is no bean, so nothing is saved over a file that could not be moved. */
  Persistence(SeriesStore store, Settings settings) throws IOException {
    this.store = store;
    this.file =
        settings.stateFile().isBlank() ? null : new StateFile(Path.of(settings.stateFile()));
    if (file != null && Files.exists(file.path())) {
      restore(file, store);
    }
  }

  /** Runs on Spring's scheduling thread or the one that shuts down, never on an event loop. */
  @Scheduled(fixedRateString = "${dashboard.save-every}")
  @PreDestroy
  synchronized void save() {
    if (file != null) {
      try {
        file.write(store.snapshots());
      } catch (IOException | RuntimeException failure) {
        LOG.error(
            "Could not save to {}, which stays as it was: {}", file.path(), failure.toString());
      }
    }
  }

  private static void restore(StateFile file, SeriesStore store) throws IOException {
    if (!Files.isRegularFile(file.path())) {
      throw new IOException("dashboard.state-file must be a file, but is " + file.path());
    }
    try {
      store.restore(file.read().iterator());
    } catch (IOException | IllegalArgumentException refusal) {
      LOG.warn(
          "Could not restore {}, and set it aside as {}: {}",
          file.path(),
          file.setAside(),
          refusal.getMessage());
    }
  }
}
