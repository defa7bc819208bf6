package io.github.watermarks;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** Subscribers and functions that call their own tracker, and results that fail. */
class CallbacksTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> second = Window.time(ofSeconds(1), clock).resolution(ofSeconds(1));
  private int depth;
  private int deepest;
  private int heard;

  @ParameterizedTest
  @ValueSource(strings = {"value", "store", "values", "remove"})
  void deliveriesNestTwoDeepHoweverManyKeysEmptyAtOnce(String call) {
    KeyedHighWaterMark<Integer, Integer> marks = KeyedHighWaterMark.of(second);
    IntStream.range(0, 3000)
        .forEach(
            key -> {
              marks.store(key, 1);
              marks
                  .changes(key)
                  .filter(Optional::isEmpty)
                  .subscribe(
                      gone ->
                          nested(
                              () -> {
                                switch (call) {
                                  case "value" -> marks.value(0);
                                  case "store" -> marks.store(-1, 1);
                                  case "values" -> marks.values();
                                  default -> marks.remove(key + 1);
                                }
                              }));
            });

    clock.advance(ofSeconds(3));

    assertThat(heard).isEqualTo(3000);
    assertThat(deepest).isEqualTo(2);
  }

  @Test
  void deliveriesNestTwoDeepHoweverManySubscribersStore() {
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.all());
    IntStream.range(0, 1000)
        .forEach(i -> mark.newHigh().take(1).subscribe(high -> nested(() -> mark.store(i + 1))));

    mark.store(0);

    assertThat(heard).isEqualTo(1000);
    assertThat(deepest).isEqualTo(2);
  }

  @Test
  void aSubscriberThatKeepsStoringStarvesNoOther() {
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.all());
    mark.newHigh().take(70_000).subscribe(high -> mark.store(high + 1));
    mark.newHigh().subscribe(high -> heard++);

    mark.store(0);

    assertThat(heard).isEqualTo(70_001);
  }

  /** A busy tracker runs the function in a stripe, and a mark of everything at its floor. */
  @ParameterizedTest
  @ValueSource(ints = {1, 200})
  void aFunctionThatCallsItsOwnTrackerIsRefusedAndChangesNothing(int storesBefore) {
    AtomicReference<Runnable> inner = new AtomicReference<>(() -> {});
    Comparator<Integer> order =
        (a, b) -> {
          inner.get().run();
          return a.compareTo(b);
        };
    for (Window<Object> window : List.of(Window.all(), Window.count(500), second)) {
      HighWaterMark<Integer> mark = HighWaterMark.of(window, order);
      KeyedHighWaterMark<String, Integer> keyed = KeyedHighWaterMark.of(window, order);
      IntStream.range(0, storesBefore).forEach(i -> mark.store(5));
      IntStream.range(0, storesBefore).forEach(i -> keyed.store("a", 5));

      for (Runnable call : List.<Runnable>of(() -> mark.store(1), mark::reset, mark::snapshot)) {
        inner.set(call);
        assertThatIllegalStateException()
            .isThrownBy(() -> mark.store(9))
            .withMessageContaining("its own comparator");
      }
      for (Runnable call :
          List.<Runnable>of(
              () -> keyed.store("b", 1),
              () -> keyed.value("b"),
              keyed::values,
              () -> keyed.changes("b").blockFirst(),
              () -> keyed.changes().blockFirst(),
              keyed::reset,
              () -> keyed.remove("a"))) {
        inner.set(call);
        assertThatIllegalStateException().isThrownBy(() -> keyed.store("a", 9));
      }
      inner.set(() -> {});
      assertThat(mark.value()).contains(5);
      assertThat(keyed.values()).containsOnly(entry("a", 5));
    }
  }

  @Test
  void aFunctionMayCallAnotherTracker() {
    HighWaterMark<Integer> other = HighWaterMark.of(Window.count(2));
    Tracker<Integer, Summary> tracker =
        Tracker.of(Watermarks.movingSummary(second, (Integer i) -> other.store(i) ? 1 : 0));

    tracker.store(7);

    assertThat(other.value()).contains(7);
  }

  @Test
  void aResultThatFailsKeepsItsTypeAndNamesItsKeyAsOneLine() {
    WindowStatistic<Integer, Integer> high = Watermarks.allTime();
    WindowStatistic<Integer, Integer> ratio = Watermarks.combine(high, high, (a, b) -> a / b);
    KeyedTracker<String, Integer, Integer> ratios = KeyedTracker.of(ratio);
    ratios.store("sound", 4);
    ratios.store("the\nzero", 0);

    List<Runnable> readers =
        List.of(
            ratios::values,
            () -> ratios.value("the\nzero"),
            () -> ratios.changes().blockLast(),
            () -> ratios.changes("the\nzero").blockLast(),
            () -> Flux.just(0).transform(Watermarks.perKey(i -> "the\nzero", ratio)).blockLast());
    readers.forEach(
        reader ->
            assertThatThrownBy(reader::run)
                .isInstanceOf(ArithmeticException.class)
                .hasStackTraceContaining("for the key the?zero"));
  }

  @Test
  void aLiveFlowGivesOnErrorContinueTheElementWhoseResultFailed() {
    for (Window<Object> window : List.of(Window.count(9), second)) {
      WindowStatistic<Integer, Integer> high = Watermarks.max(window);
      List<Object> failed = new ArrayList<>();

      StepVerifier.create(
              Flux.just(0, 3)
                  .transform(Watermarks.live(Watermarks.combine(high, high, (a, b) -> 6 / b)))
                  .onErrorContinue((error, element) -> failed.add(element)))
          .expectNext(Optional.of(2))
          .verifyComplete();
      assertThat(failed).containsExactly(0);
    }
  }

  private void nested(Runnable call) {
    heard++;
    deepest = Math.max(deepest, ++depth);
    call.run();
    depth--;
  }
}
