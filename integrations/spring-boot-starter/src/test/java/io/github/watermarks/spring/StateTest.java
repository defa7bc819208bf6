package io.github.watermarks.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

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
  void aChangedListOfWindowsKeepsThoseThatRemain() {
    saving().run(context -> job(context, "a", 2000));
    clock.advanceTimeBy(ofSeconds(8));

    saving()
        .withPropertyValues("watermarks.windows=5m,1h")
        .run(
            context -> {
              Latencies latencies = context.getBean(Latencies.class);
              assertThat(series(context).get(0).windows())
                  .containsOnly(
                      entry(
                          ofMinutes(5),
                          new Latencies.Figures(Distribution.of(0.01, 2000), 0.1, 0)));
              assertThat(latencies.inFlight().get(0).peak()).containsOnly(entry(ofMinutes(5), 1));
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
    Path file = state().resolve("latency-1m.state");
    byte[] damaged = Files.readAllBytes(file);
    damaged[30] ^= 1;
    Files.write(file, damaged);

    saving()
        .run(
            context ->
                assertThat(series(context).get(0).windows())
                    .containsOnlyKeys(ofMinutes(5), ofMinutes(15)));

    assertThat(state().resolve("latency-1m.refused-1")).hasBinaryContent(damaged);
    assertThat(log.getAll()).contains("it is damaged", "aside as");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsLoggedAndKeepsTheLastGoodFile(CapturedOutput log) throws IOException {
    saving().run(context -> job(context, "a", 1));
    byte[] good = Files.readAllBytes(state().resolve("latency-1m.state"));
    Files.createSymbolicLink(state().resolve("latency-1m.tmp"), Path.of("/dev/full"));

    saving().run(context -> job(context, "b", 1));

    assertThat(state().resolve("latency-1m.state")).hasBinaryContent(good);
    assertThat(log.getAll()).contains("Could not save", "No space left");
  }

  @Test
  void aSecondInstanceRestoresAndSavesOnlyOnceTheFirstHasGone(CapturedOutput log) {
    Path file = state().resolve("latency-1m.state");
    saving()
        .run(
            first -> {
              job(first, "first", 1);
              first.getBean(StateKeeper.class).save();
              byte[] ofTheFirst = Files.readAllBytes(file);

              saving()
                  .run(
                      second -> {
                        job(second, "second", 1);
                        second.getBean(StateKeeper.class).save();
                        assertThat(file).hasBinaryContent(ofTheFirst);
                        first.close();
                      });
            });

    saving()
        .run(
            third ->
                assertThat(series(third))
                    .map(each -> each.tags().get("kind"))
                    .containsExactly("first", "second"));
    assertThat(log.getAll()).containsOnlyOnce("Another process uses");
  }

  @Test
  void aFileThatTheSecondInstanceCannotReadIsSetAsideOnlyWhenItTakesOver() throws IOException {
    Path file = state().resolve("latency-1m.state");
    Path aside = state().resolve("latency-1m.refused-2");
    saving()
        .run(
            first -> {
              Files.writeString(state().resolve("latency-1m.refused-1"), "earlier");
              Files.writeString(file, "unreadable");

              saving()
                  .run(
                      second -> {
                        assertThat(file).hasContent("unreadable");
                        first.close();
                        assertThat(aside).doesNotExist();
                      });
            });

    assertThat(aside).exists();
    assertThat(state().resolve("latency-1m.refused-1")).hasContent("earlier");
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
                  .containsOnly(entry(ofMinutes(1), 1));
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
