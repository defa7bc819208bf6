package io.github.watermarks;

import static io.github.watermarks.stored.Checksums.withRightChecksum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionTest {

  private static final double[] SPECIAL = {
    0.0,
    -0.0,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };
  private static final double[] ERRORS = {0.0001, 0.001, 0.01, 0.0625, 0.1};

  private final Random random = new Random(26);

  @Test
  void anySplitMergedInAnyOrderGivesTheSameBuckets() {
    for (int round = 0; round < 500; round++) {
      double[] numbers = numbers(round % 2 == 0);
      List<Distribution> parts = new ArrayList<>();
      for (int from = 0, to; from < numbers.length; from = to) {
        to = from + 1 + random.nextInt(numbers.length - from);
        parts.add(
            Distribution.of(
                ERRORS[random.nextInt(ERRORS.length)], Arrays.copyOfRange(numbers, from, to)));
      }
      double coarsest = parts.stream().mapToDouble(Distribution::relativeError).max().orElseThrow();
      while (parts.size() > 1) {
        Collections.shuffle(parts, random);
        parts.add(Distribution.fromBytes(parts.remove(0).merge(parts.remove(0)).toBytes()));
      }

      Distribution whole = Distribution.of(coarsest, numbers);
      assertThat(parts.get(0))
          .extracting(
              Distribution::buckets,
              Distribution::count,
              Distribution::min,
              Distribution::max,
              Distribution::relativeError,
              each -> each.quantile(0.9))
          .containsExactly(
              whole.buckets(),
              whole.count(),
              whole.min(),
              whole.max(),
              coarsest,
              whole.quantile(0.9));
      if (round % 2 == 1) {
        double magnitudes = Arrays.stream(numbers).map(Math::abs).sum();
        assertThat(parts.get(0).sum()).isCloseTo(whole.sum(), within(1e-14 * magnitudes));
      }
    }
  }

  @Test
  void eachNumberIsInItsBucketAndAFractionIsExactForANearbyLimit() {
    for (int round = 0; round < 300; round++) {
      double error = ERRORS[round % ERRORS.length];
      double[] sorted = Arrays.stream(numbers(true)).sorted().toArray();
      Distribution all = Distribution.of(error, sorted);

      int next = 0;
      for (Distribution.Bucket bucket : all.buckets()) {
        for (long i = 0; i < bucket.count(); i++) {
          assertThat(sorted[next++]).isBetween(bucket.lower(), bucket.upper());
        }
      }
      assertThat(next).isEqualTo(sorted.length);

      double limit = sorted[random.nextInt(sorted.length)];
      if (Math.abs(limit) >= Double.MIN_NORMAL && Double.isFinite(limit)) {
        double slack = error * Math.abs(limit);
        assertThat(Math.round(all.fractionAtMost(limit) * sorted.length))
            .isBetween(
                Arrays.stream(sorted).filter(x -> x < limit - slack).count(),
                Arrays.stream(sorted).filter(x -> x <= limit + slack).count());
      }
      assertThat(all.fractionAtMost(all.max())).isOne();
    }
    assertThat(Distribution.of(0.01, 100.9, 200).fractionAtMost(100.8)).isZero();
  }

  @Test
  void countsGoBeyondTwoToThe32UntilALongIsFull() {
    Distribution many = Distribution.of(0.01, -5, 1, 1, 700);
    for (int doubling = 0; doubling < 60; doubling++) {
      many = many.merge(many);
    }
    Distribution full = Distribution.fromBytes(many.toBytes());

    assertThat(full.buckets())
        .map(Distribution.Bucket::count)
        .containsExactly(1L << 60, 1L << 61, 1L << 60);
    assertThat(full.quantile(0.5)).isCloseTo(1, withinPercentage(1));
    assertThat(full.fractionAtMost(10)).isEqualTo(0.75);
    assertThat(full.mean()).isEqualTo(174.25);
    assertThatThrownBy(() -> full.merge(full)).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aNanIsCountedInNoBucketAndSpoilsEveryOtherFigure() {
    Distribution spoiled = Distribution.of(0.001, 1, Double.NaN).merge(Distribution.of(0.01, 2));

    assertThat(spoiled.count()).isEqualTo(3);
    assertThat(spoiled.buckets()).hasSize(2);
    assertThat(
            List.of(
                spoiled.sum(),
                spoiled.mean(),
                spoiled.min(),
                spoiled.max(),
                spoiled.quantile(0),
                spoiled.fractionAtMost(9)))
        .containsOnly(Double.NaN);
    assertThat(Distribution.fromBytes(spoiled.toBytes()))
        .isEqualTo(spoiled)
        .hasSameHashCodeAs(spoiled);
  }

  @Test
  void itIsEqualByItsContentsAlone() {
    assertThat(Distribution.of(0.01, 1, 2, 6))
        .isEqualTo(Distribution.of(0.01, 6, 1, 2))
        .isNotIn(
            Distribution.of(0.011, 1, 2, 6),
            Distribution.of(0.01, 1, 2.001, 6),
            Distribution.of(0.01, 1, 2, 6, 3));
    assertThat(Distribution.of(0.01, 1, 2, 5, 6)).isNotEqualTo(Distribution.of(0.01, 1, 3, 4, 6));
  }

  @Test
  void latenciesTakeAtMostAHundredBytesAndFourABucket() {
    Distribution latencies =
        Distribution.of(
            0.01, random.doubles(90_000).map(x -> Math.exp(3 + random.nextGaussian())).toArray());

    assertThat(latencies.toBytes()).hasSizeLessThanOrEqualTo(100 + 4 * latencies.buckets().size());
  }

  @Test
  void badBytesAreRefusedOrHarmlessEvenUnderARightChecksum() {
    byte[] good = Distribution.of(0.01, Double.NEGATIVE_INFINITY, -3, 0, 7, 7, 1e300).toBytes();
    int refused = 0;
    for (int i = 0; i < good.length; i++) {
      byte[] cut = Arrays.copyOf(good, i);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Distribution.fromBytes(cut))
          .withMessageContaining("distribution is cut short");
      for (int bit = 0; bit < 8 && i < good.length - 4; bit++) {
        byte[] changed = good.clone();
        changed[i] ^= (byte) (1 << bit);
        assertThatIllegalArgumentException().isThrownBy(() -> Distribution.fromBytes(changed));
        try {
          Distribution read = Distribution.fromBytes(withRightChecksum(changed));
          assertThat(read.merge(read).quantile(0.7)).isBetween(read.min(), read.max());
        } catch (IllegalArgumentException refusal) {
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(200);
  }

  /** The figures are the error, sum, mean, min and max, in this order. */
  @ParameterizedTest
  @CsvSource({
    "0, 0.5, a relative error",
    "1, NaN, a sum and mean",
    "2, 0.5, a sum and mean",
    "2, 9.5, a sum and mean",
    "3, 0.5, a min and max",
    "4, 20, a min and max"
  })
  void aFigureThatTheBucketsCannotHaveIsNamed(int figure, double value, String words) {
    ByteBuffer bytes = ByteBuffer.wrap(Distribution.of(0.01, 1, 5, 9).toBytes());
    byte[] changed = withRightChecksum(bytes.putDouble(10 + 8 * figure, value).array());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Distribution.fromBytes(changed))
        .withMessageContaining(words);
  }

  @Test
  void badArgumentsAreNamed() {
    Distribution one = Distribution.of(0.01, 1);
    Map<String, ThrowingCallable> refusals =
        Map.of(
            "numbers", () -> Distribution.of(0.01),
            "relativeError", () -> Distribution.of(0.2, 1),
            "q must", () -> one.quantile(1.5),
            "limit", () -> one.fractionAtMost(Double.NaN));

    refusals.forEach(
        (words, call) ->
            assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words));
  }

  private double[] numbers(boolean withSpecial) {
    int spread = random.nextBoolean() ? 3 : 900;
    return DoubleStream.generate(
            () ->
                withSpecial && random.nextInt(20) == 0
                    ? SPECIAL[random.nextInt(SPECIAL.length)]
                    : Math.scalb(random.nextGaussian(), random.nextInt(2 * spread) - spread))
        .limit(1 + random.nextInt(120))
        .toArray();
  }

  @Test
  void mergesOfScatteredNumbersEqualOneOfThemAllWhateverTheOrder() {
    Random random = new Random(41);
    for (int round = 0; round < 500; round++) {
      double spread = List.of(0.1, 1.0, 700.0).get(round % 3);
      double[] all =
          random
              .doubles(2 + random.nextInt(200), -spread, spread)
              .map(x -> Math.signum(x + spread / 2) * Math.exp(x))
              .toArray();
      int cut = 1 + random.nextInt(all.length - 1);
      Distribution some = Distribution.of(0.01, Arrays.copyOf(all, cut));
      Distribution rest =
          Distribution.of(round % 2 == 0 ? 0.01 : 0.001, Arrays.copyOfRange(all, cut, all.length));

      Distribution merged = rest.merge(some);

      assertThat(merged.buckets()).isEqualTo(Distribution.of(0.01, all).buckets());
      assertThat(merged.quantile(0.7)).isEqualTo(Distribution.of(0.01, all).quantile(0.7));
      assertThat(Distribution.fromBytes(merged.toBytes())).isEqualTo(merged);
    }
  }

  @Test
  void countsPastTwoBillionStayExact() {
    Distribution many = Distribution.of(0.01, 1, 1, 1, 1000);
    for (int doubled = 0; doubled < 40; doubled++) {
      many = many.merge(many);
    }
    Distribution all = many.merge(Distribution.of(0.01, 0.001, 1));

    assertThat(all.buckets())
        .map(Distribution.Bucket::count)
        .containsExactly(1L, (3L << 40) + 1, 1L << 40);
    assertThat(Distribution.fromBytes(all.toBytes())).isEqualTo(all);
    assertThat(all.quantile(0.8)).isCloseTo(1000, within(10.0));
  }
}
