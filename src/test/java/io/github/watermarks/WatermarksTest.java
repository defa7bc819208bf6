package io.github.watermarks;

import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.util.function.Tuples;

/** The shorthands and the element types. The oracle matrix covers the statistics themselves. */
class WatermarksTest {

  @Test
  void theShorthandsGiveWhatTheirDiagramsShow() {
    Flux<Integer> source = Flux.just(9, 4, 6, 2, 1);
    assertEmits(source.transform(Watermarks.allTime()), 9, 9, 9, 9, 9);
    assertEmits(source.transform(Watermarks.countMode(3)), 9, 9, 9, 6, 6);
    assertEmits(source.transform(Watermarks.slidingWindowMax(3)), 9, 6, 6);
    assertEmits(
        source.transform(Watermarks.slidingWindowMax(3, Comparator.reverseOrder())), 4, 2, 1);
    assertEmits(Flux.just(2, 1, 3).transform(Watermarks.movingSumOfSquares(2)), 4.0, 5.0, 10.0);
    assertEmits(
        Flux.just(9, 1, 2, 5, 5, 6).transform(Watermarks.newHigh(Window.count(2))), 9, 5, 6);
    assertEmits(
        Flux.just(5, 3).transform(Watermarks.withElement(Watermarks.countMode(2))),
        Tuples.of(5, 5),
        Tuples.of(3, 5));
  }

  @Test
  void aSummaryStatesACountWindowsSizeAndOtherwiseItsCount() {
    Flux<Integer> source = Flux.just(2, 4);
    assertThat(source.transform(Watermarks.movingSummary(7)).blockLast())
        .isEqualTo(new Summary(7, 2, 6, 3, 2, Math.sqrt(2), 2, 4, 2, 3));
    assertEmits(
        source.transform(Watermarks.movingSummary(Window.all())).map(Summary::window), 1L, 2L);
    assertEmits(
        source.transform(Watermarks.movingSummary(Window.time(ofDays(1)))).map(Summary::window),
        1L,
        2L);
  }

  @Test
  void elementsNeverPassThroughDouble() {
    assertEmits(
        Flux.just(Long.MAX_VALUE, Long.MAX_VALUE - 1, Long.MIN_VALUE)
            .transform(Watermarks.min(Window.count(2))),
        Long.MAX_VALUE,
        Long.MAX_VALUE - 1,
        Long.MIN_VALUE);
    assertEmits(
        Flux.just(Integer.MIN_VALUE, Integer.MAX_VALUE, 0).transform(Watermarks.countMode(2)),
        Integer.MIN_VALUE,
        Integer.MAX_VALUE,
        Integer.MAX_VALUE);
    assertEmits(Flux.just("b", "a", "c").transform(Watermarks.countMode(2)), "b", "b", "c");
  }

  @Test
  void theNewestOfEqualDecimalsWins() {
    Flux<BigDecimal> decimals = Flux.just("1.0", "1.00").map(BigDecimal::new);
    assertEmits(decimals.transform(Watermarks.allTime()).map(BigDecimal::scale), 1, 2);
    assertEmits(
        decimals.transform(Watermarks.minMax(Window.count(2))).map(pair -> pair.min().scale()),
        1,
        2);
  }

  @Test
  void theExtremeLongsAreOrdinaryElements() {
    Flux<Long> source =
        Flux.just(Long.MIN_VALUE, Long.MIN_VALUE, Long.MAX_VALUE, 0L, Long.MIN_VALUE);
    assertEmits(
        source.transform(Watermarks.countMode(2)),
        Long.MIN_VALUE,
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        Long.MAX_VALUE,
        0L);
  }

  @Test
  void anyComparableWaitsForItsMinCountAndHasACurrentValue() {
    Tracker<String, String> tracker = Tracker.of(Watermarks.<String>slidingWindowMax(2));
    tracker.store("b");
    assertThat(tracker.value()).isEmpty();
    tracker.store("a");
    assertThat(tracker.value()).contains("b");
  }

  @Test
  void numbersOfMixedTypesFailAsCompareToWould() {
    @SuppressWarnings("unchecked") // the mistake under test
    Flux<Long> mixed = (Flux<Long>) (Flux<?>) Flux.<Object>just(1L, 0.5);
    StepVerifier.create(mixed.transform(Watermarks.countMode(2)))
        .expectNext(1L)
        .verifyError(ClassCastException.class);
  }

  @Test
  void aFloatNanBehavesLikeADoubleNan() {
    Flux<Float> source = Flux.just(1f, Float.NaN, 3f, 2f);
    assertEmits(source.transform(Watermarks.min(Window.count(2))), 1f, Float.NaN, Float.NaN, 2f);
    assertEmits(source.transform(Watermarks.newHigh(Window.all())), 1f, 3f);
  }

  @Test
  void minMaxReusesItsPairUntilItChanges() {
    List<MinMax<Double>> pairs =
        Flux.just(1.5, 9.5, 4.5, 9.5, 10.5)
            .transform(Watermarks.minMax(Window.count(9)))
            .collectList()
            .block();
    assertThat(pairs.subList(1, 4)).allSatisfy(pair -> assertThat(pair).isSameAs(pairs.get(1)));
    assertThat(pairs.get(4)).isEqualTo(new MinMax<>(1.5, 10.5));
  }

  @Test
  void onlyAFilterDiscardsElementsThatGiveNoResult() {
    Flux<Integer> source = Flux.just(5, 3, 7);
    List<Integer> discarded = new ArrayList<>();
    source
        .transform(Watermarks.slidingWindowMax(3))
        .doOnDiscard(Integer.class, discarded::add)
        .blockLast();
    assertThat(discarded).isEmpty();
    source
        .transform(Watermarks.newHigh(Window.all()))
        .doOnDiscard(Integer.class, discarded::add)
        .blockLast();
    assertThat(discarded).containsExactly(3);
  }

  private static void assertEmits(Flux<?> flux, Object... expected) {
    assertThat(flux.cast(Object.class).collectList().block()).containsExactly(expected);
  }
}
