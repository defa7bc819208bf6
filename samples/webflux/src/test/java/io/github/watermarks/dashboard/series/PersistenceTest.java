package io.github.watermarks.dashboard.series;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.dashboard.Settings;
import io.github.watermarks.dashboard.TestSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class PersistenceTest {

  @TempDir Path folder;

  @Test
  void aFileOfVersionOneOpens() throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("/state-v1.bin")) {
      Files.copy(fixture, file());
    }

    SeriesStore store = start(ofMinutes(1)).store();

    assertThat(store.names()).containsExactly("empty", "heap-mb", "latency-ms", "prices");
    assertThat(store.marks("prices").allTimeHigh()).isEqualTo(9);
    assertThat(store.last("prices")).map(Point::value).contains(4.0);
  }

  @Test
  void aFileFromAnotherWindowIsSetAsideAndNoneOverAnother(CapturedOutput log) throws IOException {
    byte[] first = saveASeries(ofMinutes(1));
    byte[] second = saveASeries(ofMinutes(2));

    assertThat(start(ofMinutes(3)).store().names()).containsExactly("heap-mb", "latency-ms");

    assertThat(folder.resolve("state.refused-1")).hasBinaryContent(first);
    assertThat(folder.resolve("state.refused-2")).hasBinaryContent(second);
    assertThat(log.getAll()).contains("set it aside as", "another statistic or window");
  }

  @Test
  void aDamagedFileRestoresNothing() throws IOException {
    byte[] good = saveASeries(ofMinutes(1));

    for (int at = 0; at < good.length; at += 7) {
      byte[] flipped = good.clone();
      flipped[at] ^= 0x40;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(good, at))) {
        Files.write(file(), damaged);
        SeriesStore store = start(ofMinutes(1)).store();

        assertThat(store.marks("prices")).isEqualTo(new Marks(null, null, null, null, null));
        assertThat(store.names()).containsExactly("heap-mb", "latency-ms");
        assertThat(folder.resolve("state.refused-1")).hasBinaryContent(damaged);
        Files.delete(folder.resolve("state.refused-1"));
      }
    }
  }

  @Test
  void aFailedSaveLeavesTheLastGoodFile(CapturedOutput log) throws IOException {
    byte[] good = saveASeries(ofMinutes(1));
    Files.createDirectory(folder.resolve("state.tmp"));

    start(ofMinutes(1)).persistence().save();

    assertThat(file()).hasBinaryContent(good);
    assertThat(log.getAll()).contains("Could not save");
  }

  @Test
  void aFolderIsNotMistakenForADamagedFile() throws IOException {
    Files.createDirectory(file());

    assertThatThrownBy(() -> start(ofMinutes(1))).hasMessageContaining("must be a file");
    assertThat(file()).isDirectory();
  }

  private record Service(SeriesStore store, Persistence persistence) {}

  private Service start(Duration window) throws IOException {
    Settings settings = TestSettings.of(window, file().toString());
    SeriesStore store = new SeriesStore(settings);
    return new Service(store, new Persistence(store, settings));
  }

  private byte[] saveASeries(Duration window) throws IOException {
    Service service = start(window);
    service.store().tryStore("prices", List.of(3.0, 9.0, 4.0));
    service.persistence().save();
    return Files.readAllBytes(file());
  }

  private Path file() {
    return folder.resolve("state");
  }
}
