package io.github.watermarks.stored;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Distribution;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Tracker;
import io.github.watermarks.WindowStatistic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Feeds {@code restore} and {@code fromBytes} whatever Jazzer makes up, under a right checksum. The
 * first two bytes pick the statistic, and whether it has keys. See docs/contributing.md.
 */
public final class JazzerTarget {

  private static final List<String> NAMES = List.copyOf(FixturesTest.names());
  private static final int KEYS = 1;
  private static final int DISTRIBUTION = 2;

  private JazzerTarget() {}

  /** Writes a good input of each kind into a directory, for Jazzer to start from. */
  public static void main(String[] args) throws IOException {
    Path corpus = Files.createDirectories(Path.of(args[0]));
    for (int index = 0; index < NAMES.size(); index++) {
      String name = NAMES.get(index);
      Specimen specimen = new Specimen();
      KeyedTracker<Integer, Double, ?> keyed = KeyedTracker.of(specimen.statistics().get(name));
      specimen.play(name, 20, value -> keyed.store(value < 0 ? 0 : 1, value));
      seed(corpus, index, 0, Specimen.filled(name).snapshot());
      seed(corpus, index, KEYS, keyed.snapshot());
    }
    seed(corpus, 0, DISTRIBUTION, Distribution.of(0.01, -3, 0, 7, 7, 1e300).toBytes());
  }

  /** A refusal is right. What is accepted has to go on working, and to be saved again. */
  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 2) {
      return;
    }
    byte[] stored = FuzzTest.resealed(Arrays.copyOfRange(input, 2, input.length));
    if (input[1] == DISTRIBUTION) {
      AtomicReference<Distribution> read = new AtomicReference<>();
      if (accepts(() -> read.set(Distribution.fromBytes(stored)))) {
        use(read.get());
      }
      return;
    }
    String name = NAMES.get(Byte.toUnsignedInt(input[0]) % NAMES.size());
    Specimen specimen = new Specimen();
    WindowStatistic<Double, ?> statistic = specimen.statistics().get(name);
    specimen.play(name, 20, value -> {});
    try {
      restore(input[1] == KEYS, stored, name, specimen, statistic);
    } catch (ArithmeticException overflow) {
      // A reducer's own exception is passed on, and merge refuses counts beyond a long.
      assertThat(name).isIn("summaries/count", "distributions/count");
    }
  }

  private static void restore(
      boolean hasKeys,
      byte[] stored,
      String name,
      Specimen specimen,
      WindowStatistic<Double, ?> statistic) {
    if (hasKeys) {
      KeyedTracker<Object, Double, ?> keyed = KeyedTracker.of(statistic);
      if (accepts(() -> keyed.restore(stored))) {
        keyed.restore(keyed.snapshot());
        specimen.play(name, 10, value -> keyed.store(0, value));
        assertThat(keyed.values().toString()).isNotEmpty();
        keyed.restore(keyed.snapshot());
      }
    } else {
      Tracker<Double, ?> plain = Tracker.of(statistic);
      if (accepts(() -> plain.restore(stored))) {
        plain.restore(plain.snapshot());
        specimen.play(name, 10, plain::store);
        assertThat(plain.value().toString()).isNotEmpty();
        plain.restore(plain.snapshot());
      }
    }
  }

  private static void use(Distribution read) {
    assertThat(Distribution.fromBytes(read.toBytes())).isEqualTo(read);
    assertThat(read.buckets().stream().mapToLong(Distribution.Bucket::count).sum())
        .isLessThanOrEqualTo(read.count());
    if (read.count() > 0 && !Double.isNaN(read.min())) {
      assertThat(read.quantile(0.3)).isBetween(read.min(), read.max());
      assertThat(read.fractionAtMost(1)).isBetween(0.0, 1.0);
    }
    if (read.count() < Long.MAX_VALUE / 2) {
      assertThat(read.merge(read).count()).isEqualTo(2 * read.count());
    }
  }

  private static boolean accepts(Runnable read) {
    try {
      read.run();
      return true;
    } catch (IllegalArgumentException refusal) {
      return false;
    }
  }

  private static void seed(Path corpus, int index, int kind, byte[] stored) throws IOException {
    ByteBuffer input = ByteBuffer.allocate(2 + stored.length);
    input.put((byte) index).put((byte) kind).put(stored);
    Files.write(corpus.resolve(index + "-" + kind), input.array());
  }
}
