package io.github.watermarks.stored;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Tracker;
import io.github.watermarks.WindowStatistic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged snapshot gives the documented exception or a working tracker, and nothing else. */
class FuzzTest {

  private static final int HEADER = 10;

  static Set<String> names() {
    return FixturesTest.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void theChecksumCatchesEachCutAndFlip(String name) {
    Tracker<Double, ?> tracker = Specimen.filled(name);
    byte[] good = tracker.snapshot();

    for (int at = 0; at < good.length; at++) {
      byte[] cut = Arrays.copyOf(good, at);
      byte[] flipped = good.clone();
      flipped[at] ^= (byte) (1 << (at % 8));

      assertThat(refusal(() -> tracker.restore(cut))).contains("cut short");
      assertThat(refusal(() -> tracker.restore(flipped))).containsAnyOf("damaged", "cut short");
    }
    assertThat(tracker.snapshot()).isEqualTo(good);
  }

  @ParameterizedTest
  @MethodSource("names")
  void damageUnderARightChecksumIsRefusedOrHarmless(String name) {
    Random random = new Random(name.hashCode());
    Specimen specimen = new Specimen();
    WindowStatistic<Double, ?> statistic = specimen.statistics().get(name);
    Tracker<Double, ?> plain = Tracker.of(statistic);
    KeyedTracker<Integer, Double, ?> keyed = KeyedTracker.of(statistic);
    specimen.play(
        name,
        20,
        value -> {
          plain.store(value);
          keyed.store(random.nextInt(2), value);
        });
    byte[] ofPlain = plain.snapshot();
    byte[] ofKeys = keyed.snapshot();
    int refused = 0;

    for (int round = 0; round < 300; round++) {
      refused += refusal(() -> plain.restore(mutate(ofPlain, random))).isEmpty() ? 0 : 1;
      refused += refusal(() -> keyed.restore(mutate(ofKeys, random))).isEmpty() ? 0 : 1;
      specimen.play(
          name,
          round % 3,
          value -> {
            plain.store(value);
            keyed.store(0, value);
          });
      plain.value().ifPresent(result -> plain.restore(plain.snapshot()));
      keyed.restore(keyed.snapshot());
      assertThat(keyed.values()).hasSizeLessThan(4);
    }

    assertThat(refused).isBetween(100, 599);
  }

  /** Accepted, it would become the result, and under a comparator spoil the next snapshot too. */
  @ParameterizedTest
  @ValueSource(strings = {"max/count-skipNaN", "maxBy/count-skipNaN", "minMaxBy/count-skipNaN"})
  void aNaNInAWindowThatSkipsThemIsRefused(String name) {
    Tracker<Double, ?> tracker = Tracker.of(new Specimen().statistics().get(name));
    tracker.store(12.5);
    byte[] stored = tracker.snapshot();
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    IntStream.rangeClosed(HEADER, stored.length - Double.BYTES)
        .filter(at -> bytes.getDouble(at) == 12.5)
        .forEach(at -> bytes.putDouble(at, Double.NaN));

    assertThat(refusal(() -> tracker.restore(resealed(stored)))).contains("expected no NaN");
  }

  /** The message, or nothing if it was accepted. */
  static String refusal(Runnable restore) {
    try {
      restore.run();
      return "";
    } catch (IllegalArgumentException refusal) {
      return refusal.getMessage();
    }
  }

  /** Replaces a few bytes by others, which may be a huge varint, and seals it again. */
  static byte[] mutate(byte[] good, Random random) {
    int end = good.length - Integer.BYTES;
    int at = HEADER + random.nextInt(end - HEADER);
    int removed = Math.min(end - at, random.nextInt(4) == 0 ? random.nextInt(12) : 1);
    byte[] added = new byte[random.nextInt(4) == 0 ? random.nextInt(11) : 1];
    random.nextBytes(added);
    if (added.length > 1 && random.nextBoolean()) {
      Arrays.fill(added, (byte) 0xff);
      added[added.length - 1] = (byte) random.nextInt(128);
    }
    ByteBuffer bytes = ByteBuffer.allocate(good.length - removed + added.length);
    bytes.put(good, 0, at).put(added).put(good, at + removed, end - at - removed);
    return resealed(bytes.array());
  }

  /** Puts the length and the checksum right, so that the damage reaches the parsers. */
  static byte[] resealed(byte[] stored) {
    if (stored.length < HEADER + Integer.BYTES) {
      return stored;
    }
    ByteBuffer.wrap(stored).putInt(HEADER - Integer.BYTES, stored.length);
    return Checksums.withRightChecksum(stored);
  }
}
