package io.github.watermarks.stored;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.watermarks.Distribution;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Rounded;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.test.scheduler.VirtualTimeScheduler;

/**
 * Snapshots of each format version, which are never written again. A line has a name, a snapshot,
 * and what the tracker that took it gave after each of three more values.
 */
class FixturesTest {

  static Set<String> names() {
    return new Specimen().statistics().keySet();
  }

  @ParameterizedTest
  @MethodSource("names")
  void aSnapshotOpensAndGoesOn(String name) throws IOException {
    assertThat(fixtures(name))
        .isNotEmpty()
        .allSatisfy(
            line -> {
              Specimen specimen = new Specimen();
              Tracker<Double, ?> tracker = Tracker.of(specimen.statistics().get(name));
              specimen.play(name, 20, value -> {});

              tracker.restore(Base64.getDecoder().decode(line.get(1)));

              for (String expected : line.subList(2, 5)) {
                specimen.play(name, 1, tracker::store);
                assertThat(Rounded.text(tracker.value().orElseThrow().toString()))
                    .isEqualTo(Rounded.text(expected));
              }
            });
  }

  @Test
  void keysOfEveryBuiltInTypeAndOfACodecOpen() throws IOException {
    KeyedTracker<Object, Integer, Integer> tracker = KeyedTracker.of(Watermarks.countMode(2));

    tracker.restore(Base64.getDecoder().decode(fixture("keys").get(1)), SnapshotTest.URIS);

    assertThat(tracker.values())
        .isEqualTo(
            IntStream.range(0, SnapshotTest.KEYS.size())
                .boxed()
                .collect(Collectors.toMap(SnapshotTest.KEYS::get, i -> i)));
  }

  @Test
  void aDistributionOpens() throws IOException {
    assertThat(Distribution.fromBytes(Base64.getDecoder().decode(fixture("distribution").get(1))))
        .isEqualTo(Distribution.of(0.01, -3, 0, 7, 7, 1e300));
  }

  /** The tracker had run for 20 seconds when it was saved, at second 20 of the wall clock. */
  @Test
  void keysWithARateOpenWithTheirStart() throws IOException {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    clock.advanceTimeBy(ofSeconds(25));
    KeyedTracker<String, Integer, Double> tracker =
        KeyedTracker.of(Watermarks.<Integer>rate(Window.time(ofMinutes(1), clock), x -> x));

    tracker.restore(Base64.getDecoder().decode(fixture("keyed rate").get(1)));
    tracker.store("new", 50);

    assertThat(tracker.values()).containsOnly(entry("old", 4.0), entry("new", 2.0));
  }

  private static List<String> fixture(String name) throws IOException {
    return fixtures(name).get(0);
  }

  static List<List<String>> fixtures(String name) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String file :
        List.of(
            "snapshots-v1.tsv",
            "measures-v1.tsv",
            "folds-and-calendars-v1.tsv",
            "snapshots-v2.tsv",
            "resumables-v1.tsv")) {
      lines.addAll(Files.readAllLines(Path.of("src/test/resources", file)));
    }
    return lines.stream()
        .map(line -> List.of(line.split("\t", -1)))
        .filter(line -> line.get(0).equals(name))
        .toList();
  }
}
