package io.github.watermarks.dashboard;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Window;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.scheduling.annotation.Scheduled;

/** The bean of the docs' page on services. */
class SavingBeanTest {

  static class DayHigh {
    final HighWaterMark<Double> mark = HighWaterMark.of(Window.time(Duration.ofHours(24)));
    private final Path file;

    DayHigh(Path file) throws IOException {
      this.file = file;
      if (Files.exists(file)) {
        mark.restore(Files.readAllBytes(file));
      }
    }

    @Scheduled(fixedDelay = 10_000)
    @PreDestroy
    synchronized void save() throws IOException {
      Path temporary = Path.of(file + ".tmp");
      Files.write(temporary, mark.snapshot(), CREATE, TRUNCATE_EXISTING, SYNC);
      Files.move(temporary, file, ATOMIC_MOVE);
    }
  }

  @Test
  void theMarkSurvivesItsContext(@TempDir Path folder) {
    for (boolean firstRun : List.of(true, false)) {
      try (var context = new AnnotationConfigApplicationContext()) {
        context.registerBean(DayHigh.class, folder.resolve("high"));
        context.refresh();

        assertThat(context.getBean(DayHigh.class).mark.store(9.0)).isEqualTo(firstRun);
      }
    }
  }
}
