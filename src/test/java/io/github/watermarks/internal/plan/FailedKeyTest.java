package io.github.watermarks.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FailedKeyTest {

  private final RuntimeException failure = new IllegalStateException();

  @Test
  void aFailureThatIsThrownAgainNamesEachKeyOnceAndOnlyEight() {
    IntStream.range(0, 100).forEach(i -> FailedKey.addTo(failure, i / 2));

    assertThat(failure.getSuppressed())
        .extracting(Throwable::getMessage)
        .isEqualTo(IntStream.range(0, 8).mapToObj(key -> "for the key " + key).toList());
  }

  @Test
  void aKeyTakesOneShortLine() {
    FailedKey.addTo(failure, "a\n" + "b".repeat(199));

    assertThat(failure.getSuppressed()[0]).hasMessage("for the key a?" + "b".repeat(198) + "...");
  }
}
