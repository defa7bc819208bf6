package io.github.watermarks.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Codec;
import io.github.watermarks.Distribution;
import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Restorable;
import io.github.watermarks.Window;
import io.github.watermarks.spring.internal.state.StateKeeper;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.util.FileSystemUtils;

@ExtendWith(OutputCaptureExtension.class)
class StateTest extends Starter {

  private static final Codec<URI> URIS =
      Codec.of(
          URI.class,
          uri -> uri.toString().getBytes(UTF_8),
          bytes -> URI.create(new String(bytes, UTF_8)));
  private static final Codec<Locale> OTHER =
      Codec.of(Locale.class, locale -> new byte[0], bytes -> Locale.ROOT);

  @TempDir private Path folder;

  @Test
  void aChangedListOfWindowsKeepsTheFigures() {
    saving().run(context -> job(context, "a", 2000));
    clock.advanceTimeBy(ofSeconds(8));

    saving()
        .withPropertyValues("watermarks.windows=5m,1h")
        .run(
            context -> {
              Latencies latencies = context.getBean(Latencies.class);
              assertThat(series(context).get(0).windows())
                  .containsOnlyKeys(ofMinutes(5), ofHours(1))
                  .containsEntry(
                      ofMinutes(5), new Latencies.Figures(Distribution.of(0.01, 2000), 0.1, 0));
              assertThat(latencies.inFlight().get(0).peak()).containsEntry(ofMinutes(5), 1);
              assertThat(latencies.quantile("job", Map.of(), 1)).contains(ofSeconds(2));
            });
  }

  @Test
  void aBeanIsKeptByAnyNameAndItsCodecsMayBeReordered() throws IOException {
    String name = "../../" + "x".repeat(300);
    HighWaterMark<URI> before = HighWaterMark.of(Window.all());
    HighWaterMark<URI> after = HighWaterMark.of(Window.all());

    saving()
        .withBean("gone", Codec.class, () -> OTHER)
        .withBean("uris", Codec.class, () -> URIS)
        .withBean(name, Restorable.class, () -> before)
        .run(context -> before.store(URI.create("/orders")));
    saving()
        .withBean("uris", Codec.class, () -> URIS)
        .withBean(name, Restorable.class, () -> after)
        .run(context -> assertThat(after.value()).contains(URI.create("/orders")));

    try (Stream<Path> files = Files.walk(folder)) {
      assertThat(files.filter(Files::isRegularFile))
          .hasSizeGreaterThan(8)
          .allMatch(file -> file.getParent().equals(state()));
    }
  }

  @Test
  void aDamagedFileIsSetAsideAndTheRestIsRestored(CapturedOutput log) throws IOException {
    saving().run(context -> job(context, "a", 1));
    Path file = state().resolve("series.state");
    byte[] damaged = Files.readAllBytes(file);
    damaged[30] ^= 1;
    Files.write(file, damaged);

    saving()
        .run(
            context -> {
              assertThat(series(context)).isEmpty();
              assertThat(context.getBean(Latencies.class).inFlight()).hasSize(1);
            });

    assertThat(state().resolve("series.refused-1")).hasBinaryContent(damaged);
    assertThat(log.getAll()).contains("it is damaged", "aside as");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsLoggedAndKeepsTheLastGoodFile(CapturedOutput log) throws IOException {
    saving().run(context -> job(context, "a", 1));
    byte[] good = Files.readAllBytes(state().resolve("series.state"));
    Files.createSymbolicLink(state().resolve("series.tmp"), Path.of("/dev/full"));

    saving().run(context -> job(context, "b", 1));
    assertThat(state().resolve("series.state")).hasBinaryContent(good);
    assertThat(log.getAll()).contains("Could not save", "No space left");
  }

  @Test
  void aSecondProcessStartsEmptyAndAddsAllOfTheFirstOnceThatHasGone(CapturedOutput log) {
    saving()
        .run(
            first -> {
              job(first, "a", 1);
              first.getBean(StateKeeper.class).save();
              saving()
                  .run(
                      second -> {
                        job(second, "a", 2);
                        second.getBean(StateKeeper.class).save();
                        assertThat(millis(second)).isEqualTo(Distribution.of(0.01, 2));

                        job(first, "a", 4);
                        first.close();
                        second.getBean(StateKeeper.class).save();
                        second.getBean(StateKeeper.class).save();
                        assertThat(millis(second).sum()).isEqualTo(7);
                      });
            });

    saving().run(third -> assertThat(millis(third).sum()).isEqualTo(7));
    assertThat(log.getAll()).containsOnlyOnce("Another process uses");
  }

  @Test
  void aSecondProcessThatStopsFirstLosesNothingEither() {
    saving()
        .run(
            first -> {
              job(first, "a", 1);
              saving().run(second -> job(second, "a", 2));
            });

    saving().run(third -> assertThat(millis(third).sum()).isEqualTo(3));
    assertThat(state()).isDirectoryNotContaining("glob:**.left-*");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void onlyItsOwnerCanReadAFileAndWhatHasExpiredGoesUnlessItIsABeans() throws IOException {
    FileSystemUtils.copyRecursively(Path.of("src/test/resources/v1/state"), state());
    FileSystemUtils.copyRecursively(Path.of("src/test/resources/v2/state"), state());
    for (String name : List.of("latency-5m.refused-1", "bean-old-0.refused-1", "notes.refused-1")) {
      Files.setLastModifiedTime(
          Files.writeString(state().resolve(name), "old"), FileTime.fromMillis(0));
    }
    Files.writeString(state().resolve("series.refused-1"), "new");
    clock.advanceTimeBy(ofHours(2));

    saving().run(context -> assertThat(series(context)).isEmpty());

    try (Stream<Path> listed = Files.list(state())) {
      List<Path> files = listed.toList();
      assertThat(files)
          .map(file -> file.getFileName().toString())
          .containsExactlyInAnyOrder(
              "series.state",
              "in-flight.state",
              "requests.state",
              "history.state",
              "objectives.state",
              "alerts.state",
              "notices.state",
              "lock",
              "bean-lastUri-df42f3eaccf3.state",
              "bean-old-0.refused-1",
              "notes.refused-1",
              "series.refused-1");
      assertThat(files)
          .filteredOn(file -> !file.endsWith("notes.refused-1"))
          .allSatisfy(
              file ->
                  assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                      .isEqualTo("rw-------"));
    }
  }

  @Test
  void whatAnEarlierReleaseCountedIsSavedAnewAndCountsOnceUntilItLeavesItsWindow()
      throws IOException {
    FileSystemUtils.copyRecursively(Path.of("src/test/resources/v2/state"), state());
    clock.advanceTimeBy(ofSeconds(10));
    saving().run(context -> job(context, "a", 1000));
    // As if the process had died before it deleted this.
    Files.setLastModifiedTime(
        Files.copy(
            Path.of("src/test/resources/v2/state/latency-1m.state"),
            state().resolve("latency-1m.state")),
        FileTime.fromMillis(0));

    saving()
        .run(
            context -> {
              assertThat(millis(context).sum()).isEqualTo(3000);
              assertThat(context.getBean(Latencies.class).cancelled("job", Map.of(), ofMinutes(1)))
                  .isOne();
              clock.advanceTimeBy(ofSeconds(56));
              assertThat(millis(context).sum()).isEqualTo(1000);
            });
  }

  private static Distribution millis(ApplicationContext context) {
    return series(context).get(0).windows().get(ofMinutes(1)).millis();
  }

  @Test
  void aFileThatTheSecondInstanceCannotReadIsSetAsideOnlyWhenItTakesOver() throws IOException {
    Path file = state().resolve("series.state");
    Path aside = state().resolve("series.refused-2");
    saving()
        .run(
            first -> {
              Files.writeString(state().resolve("series.refused-1"), "earlier");
              Files.writeString(file, "unreadable");

              saving()
                  .run(
                      second -> {
                        assertThat(file).hasContent("unreadable");
                        first.close();
                        Files.writeString(file, "unreadable");
                        assertThat(aside).doesNotExist();
                      });
            });

    assertThat(aside).exists();
    assertThat(state().resolve("series.refused-1")).hasContent("earlier");
  }

  @Test
  void cancelledRequestsAreKept() {
    saving()
        .run(
            context ->
                observation(context, "job", "a").start().error(new TimeoutException()).stop());
    saving()
        .run(
            context ->
                assertThat(
                        context.getBean(Latencies.class).cancelled("job", Map.of(), ofMinutes(5)))
                    .isOne());
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void closingASecondContextLeavesTheFirstItsLock() {
    saving()
        .run(
            first -> {
              saving().run(second -> job(second, "a", 1));
              String held =
                  " "
                      + ProcessHandle.current().pid()
                      + " \\S+:"
                      + Files.getAttribute(state().resolve("lock"), "unix:ino")
                      + " ";
              assertThat(Files.readString(Path.of("/proc/locks"))).containsPattern(held);
            });
  }

  /** The fixtures are never written again. Each is of one job of two seconds, from time zero on. */
  @Test
  void filesOfVersionOneOpen() throws IOException {
    Path fixtures = Path.of("src/test/resources/v1");
    HighWaterMark<URI> mark = HighWaterMark.of(Window.all());
    Latencies.Figures figures = new Latencies.Figures(Distribution.of(0.01, 2000), 0.5, 0);
    FileSystemUtils.copyRecursively(fixtures.resolve("state"), state());
    clock.advanceTimeBy(ofSeconds(2));

    saving()
        .withBean("uris", Codec.class, () -> URIS)
        .withBean("lastUri", Restorable.class, () -> mark)
        .run(
            context -> {
              assertThat(series(context))
                  .containsExactly(
                      new Latencies.Series(
                          "job", Map.of("kind", "a"), Map.of(ofMinutes(1), figures)));
              assertThat(context.getBean(Latencies.class).inFlight().get(0).peak())
                  .containsEntry(ofMinutes(1), 1);
              assertThat(mark.value()).contains(URI.create("/orders"));
            });
  }

  private ApplicationContextRunner saving() {
    return runner.withPropertyValues(
        "watermarks.state.directory=" + state(), "watermarks.state.save-every=1h");
  }

  private Path state() {
    return folder.resolve("one").resolve("two");
  }
}
