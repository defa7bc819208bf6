package io.github.watermarks.dashboard.series;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.watermarks.dashboard.DashboardApplication;
import io.github.watermarks.dashboard.Settings;
import io.github.watermarks.dashboard.TestSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class PersistenceTest {
  private static final Path VERSION_ONE = Path.of("src/test/resources/state-v1.bin");

  @TempDir Path folder;

  @Test
  void aFileOfVersionOneOpensAndTheStarterGoesOnFromIt() throws IOException {
    Files.copy(VERSION_ONE, file());

    try (var service = start("--dashboard.save-every=60000")) {
      SeriesStore store = service.getBean(SeriesStore.class);
      assertThat(store.names()).containsExactly("empty", "heap-mb", "latency-ms", "prices");
      assertThat(store.marks("prices").allTimeHigh()).isEqualTo(9);
      assertThat(store.last("prices")).map(Point::value).contains(4.0);
      store.delete("empty");
      store.tryStore("prices", List.of(12.0, 1.0));
    }
    try (var service = start()) {
      SeriesStore store = service.getBean(SeriesStore.class);
      assertThat(store.has("empty")).isFalse();
      assertThat(store.lastNewHigh("prices")).map(Point::value).contains(12.0);
    }
    assertThat(file()).hasSameBinaryContentAs(VERSION_ONE);
  }

  @Test
  void anotherWindowCostsOnlyTheFiguresOfTheWindow() {
    try (var service = start("--dashboard.window=1h")) {
      service.getBean(SeriesStore.class).tryStore("prices", List.of(3.0, 9.0, 4.0));
    }
    try (var service = start("--dashboard.window=2h")) {
      SeriesStore store = service.getBean(SeriesStore.class);
      assertThat(store.names()).contains("prices");
      assertThat(store.marks("prices")).isEqualTo(new Marks(null, null, 9.0, null, null));
      assertThat(store.lastNewHigh("prices")).map(Point::value).contains(9.0);
    }
  }

  @Test
  void aDamagedFileGivesNoWrongFigureAndStays(CapturedOutput log) throws IOException {
    byte[] good = Files.readAllBytes(VERSION_ONE);
    for (int at = 0; at < good.length; at += 7) {
      byte[] flipped = good.clone();
      flipped[at] ^= 0x40;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(good, at))) {
        Files.write(file(), damaged);
        Settings settings = TestSettings.of(ofMinutes(1), file().toString());
        SeriesStore store = new SeriesStore(settings);

        new StateFileImport(store, settings);

        // Damage to the windows alone costs no record.
        assertThat(store.marks("prices"))
            .isEqualTo(new Marks(null, null, store.has("prices") ? 9.0 : null, null, null));
        assertThat(store.names())
            .contains("heap-mb", "latency-ms")
            .hasSize(store.has("prices") ? 4 : 2);
        assertThat(file()).hasBinaryContent(damaged);
      }
    }
    assertThat(log.getAll()).contains("Could not restore");
  }

  @Test
  void aShortWindowWithNoUnitIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> start("--dashboard.window=10"))
        .withMessageContaining("write 10s or 10ms");
  }

  private ConfigurableApplicationContext start(String... settings) {
    return new SpringApplicationBuilder(DashboardApplication.class)
        .run(
            Stream.concat(
                    Stream.of("--server.port=0", "--dashboard.state-file=" + file()),
                    Stream.of(settings))
                .toArray(String[]::new));
  }

  private Path file() {
    return folder.resolve("state");
  }
}
