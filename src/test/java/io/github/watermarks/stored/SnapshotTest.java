package io.github.watermarks.stored;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.Codec;
import io.github.watermarks.HighWaterMark;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.TestClock;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SnapshotTest {

  static final Codec<URI> URIS =
      Codec.of(
          URI.class,
          uri -> uri.toString().getBytes(UTF_8),
          bytes -> URI.create(new String(bytes, UTF_8)));

  /** The fixture has these, so they must not change. */
  static final List<Object> KEYS =
      List.of(
          "café",
          "half \ud800",
          (byte) -1,
          (short) -2,
          -3,
          -4L,
          -0.0f,
          Double.NaN,
          new BigInteger("-123456789012345678901234567890"),
          new BigDecimal("1.50"),
          Instant.ofEpochSecond(-5, 6),
          Duration.ofSeconds(-7, 8),
          new UUID(9, -10),
          URI.create("urn:key"));

  private final TestClock clock = new TestClock();
  private final Window<Object> minute = Window.time(ofMinutes(1), clock);

  @Test
  void aRestoreShowsInChangesAndIsNoNewHigh() {
    HighWaterMark<Integer> original = HighWaterMark.of(minute);
    HighWaterMark<Integer> mark = HighWaterMark.of(minute);
    List<Object> seen = new ArrayList<>();
    mark.changes().subscribe(seen::add);
    mark.newHigh().subscribe(seen::add);
    original.store(9);
    byte[] snapshot = original.snapshot();
    clock.advance(ofSeconds(40));

    mark.restore(snapshot);

    assertThat(mark.store(8)).isFalse();
    clock.advance(ofSeconds(20));
    assertThat(seen).containsExactly(Optional.empty(), Optional.of(9), Optional.of(8));
  }

  @Test
  void aWallClockThatWentBackAgesNothing() {
    TestClock earlier = new TestClock();
    clock.advance(ofHours(1));
    HighWaterMark<Integer> original = HighWaterMark.of(minute);
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofMinutes(1), earlier));
    original.store(9);

    mark.restore(original.snapshot());

    earlier.advance(ofSeconds(59));
    assertThat(mark.value()).contains(9);
    earlier.advance(ofSeconds(1));
    assertThat(mark.value()).isEmpty();
  }

  @Test
  void restoredKeysReplaceTheOthersAndKeepTheirSilence() {
    KeyedHighWaterMark<String, Integer> marks =
        KeyedHighWaterMark.of(minute, Integer::compare, 9, ofSeconds(10));
    marks.store("old", 1);
    clock.advance(ofSeconds(4));
    marks.store("new", 2);
    byte[] snapshot = marks.snapshot();
    marks.store("later", 3);
    clock.advance(ofSeconds(5));

    marks.restore(snapshot);

    assertThat(marks.values()).containsOnlyKeys("old", "new");
    clock.advance(ofSeconds(1));
    assertThat(marks.values()).containsOnlyKeys("new");
  }

  @Test
  void everyBuiltInTypeComesBackEqual() {
    KeyedTracker<Object, Integer, Integer> tracker = KeyedTracker.of(Watermarks.allTime());
    KEYS.forEach(key -> tracker.store(key, 1));

    tracker.restore(tracker.snapshot(URIS), URIS);

    assertThat(tracker.values().keySet()).containsExactlyInAnyOrderElementsOf(KEYS);
  }

  @Test
  void aCodecThatIsMissingOrThrowsLosesNothing() {
    HighWaterMark<URI> mark = HighWaterMark.of(Window.all());
    mark.store(URI.create("urn:a"));
    byte[] snapshot = mark.snapshot(URIS);
    Codec<URI> broken =
        Codec.of(
            URI.class,
            uri -> {
              throw new IllegalStateException("broken");
            },
            bytes -> {
              throw new IllegalStateException("broken");
            });

    assertThatIllegalArgumentException()
        .isThrownBy(mark::snapshot)
        .withMessageContaining("java.net.URI");
    assertThatThrownBy(() -> mark.snapshot(broken)).hasMessage("broken");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mark.restore(snapshot))
        .withMessageContaining("same codecs");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mark.restore(snapshot, broken))
        .withMessageContaining("broken");
    assertThat(mark.value()).contains(URI.create("urn:a"));
  }

  @Test
  void codecsRunOutsideTheLock() {
    KeyedHighWaterMark<String, Integer> marks = KeyedHighWaterMark.of(Window.all());
    marks.store("a", 1);
    Codec<Integer> busy =
        Codec.of(
            Integer.class,
            i -> {
              CompletableFuture.runAsync(() -> marks.store("a", 2)).join();
              return new byte[] {i.byteValue()};
            },
            bytes -> (int) bytes[0]);

    byte[] snapshot = marks.snapshot(busy);

    assertThat(marks.value("a")).contains(2);
    marks.restore(snapshot, busy);
    assertThat(marks.value("a")).contains(1);
  }

  @Test
  void aRefusalSaysWhyAndLeavesTheTrackerAsItWas() {
    Tracker<Integer, Summary> original = Tracker.of(Watermarks.movingSummary(minute));
    List.of(1, 2, 3).forEach(original::store);
    byte[] snapshot = original.snapshot();
    byte[] later = snapshot.clone();
    later[5] = 3;

    assertRefused(Watermarks.movingSummary(minute), later, "later format version 3");
    assertRefused(Watermarks.movingSumOfSquares(minute), snapshot, "another statistic or window");
    assertRefused(
        Watermarks.movingSummary(minute.resolution(ofSeconds(1))), snapshot, "resolution(PT1S)");
    assertRefused(
        Watermarks.movingSummary(minute.maxRetained(2)), snapshot, "more than 2 elements");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> KeyedTracker.of(Watermarks.movingSummary(minute)).restore(snapshot))
        .withMessageContaining("without keys");
  }

  @Test
  void aMinCountMayDiffer() {
    Tracker<Integer, Summary> original = Tracker.of(Watermarks.movingSummary(minute));
    Tracker<Integer, Summary> stricter = Tracker.of(Watermarks.movingSummary(minute.minCount(3)));
    List.of(1, 2).forEach(original::store);

    stricter.restore(original.snapshot());

    assertThat(stricter.value()).isEmpty();
    stricter.store(3);
    assertThat(stricter.value().map(Summary::sum)).contains(6.0);
  }

  @Test
  void theSpecificationsExampleIsWhatATrackerWrites() throws IOException {
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.count(3));
    List.of(9, 4).forEach(mark::store);
    String page = Files.readString(Path.of("docs/snapshot-format.md"));

    String example =
        page.substring(page.indexOf("## Example"))
            .lines()
            .filter(line -> line.matches("[0-9a-f]{2} .*"))
            .map(line -> line.replaceAll("  .*| ", ""))
            .collect(Collectors.joining());

    assertThat(HexFormat.of().formatHex(mark.snapshot())).isEqualTo(example);
  }

  private static void assertRefused(
      WindowStatistic<Integer, ?> statistic, byte[] snapshot, String why) {
    Tracker<Integer, ?> tracker = Tracker.of(statistic);
    tracker.store(7);
    Object before = tracker.value();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> tracker.restore(snapshot))
        .withMessageContaining(why);
    assertThat(tracker.value()).isEqualTo(before);
  }
}
