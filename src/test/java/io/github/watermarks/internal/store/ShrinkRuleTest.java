package io.github.watermarks.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShrinkRuleTest {

  @Test
  void aTableThatEmptiesBitByBitShrinksAtEachQuarterUntilItIsSmall() {
    ShrinkRule rule = new ShrinkRule();

    IntStream shrunkAt =
        IntStream.iterate(16_000, size -> size >= 0, size -> size - 1).filter(rule::isDueAt);

    assertThat(shrunkAt).containsExactly(3999, 998, 248);
  }
}
