package io.github.watermarks.docs;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** The examples in the Javadoc, with the results that their pictures show. */
class JavadocTest {

  @Test
  void combine() {
    WindowStatistic<Integer, Integer> high = Watermarks.max(Window.count(20));
    WindowStatistic<Integer, Integer> low = Watermarks.min(Window.count(20));
    WindowStatistic<Integer, Integer> range = Watermarks.combine(high, low, (a, b) -> a - b);

    StepVerifier.create(Flux.just(5, 3, 9).transform(range)).expectNext(0, 2, 6).verifyComplete();
  }

  @Test
  void each() {
    WindowStatistic<Integer, Map<Integer, Integer>> highs =
        Watermarks.each(List.of(2, 3), n -> Watermarks.slidingWindowMax(n));

    StepVerifier.create(Flux.just(5, 1, 2).transform(highs))
        .expectNext(Map.of(2, 5))
        .expectNext(Map.of(2, 2, 3, 5))
        .verifyComplete();
  }
}
