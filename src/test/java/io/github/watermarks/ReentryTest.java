package io.github.watermarks;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A function that calls its own tracker is refused, whichever way its store took. */
class ReentryTest {
  private static final int CALLS_BACK = 7;

  static Stream<Arguments> calls() {
    List<Named<Consumer<Tracker<Integer, ?>>>> calls =
        List.of(
            Named.of("value", Tracker::value),
            Named.of("reset", Tracker::reset),
            Named.of("snapshot", Tracker::snapshot),
            Named.of("store", tracker -> tracker.store(1)));
    Window<Object> timed = Window.time(ofMinutes(1), new TestClock());
    return Stream.of(Window.all(), Window.count(500), timed, timed.resolution(ofSeconds(1)))
        .flatMap(window -> calls.stream().map(call -> Arguments.of(window, call)));
  }

  @ParameterizedTest
  @MethodSource("calls")
  void aComparatorOfABusyTrackerIsRefused(
      Window<Object> window, Consumer<Tracker<Integer, ?>> call) {
    AtomicReference<Tracker<Integer, Integer>> self = new AtomicReference<>();
    self.set(
        Tracker.of(
            Watermarks.max(
                window,
                (Integer a, Integer b) -> {
                  if (a == CALLS_BACK) {
                    call.accept(self.get());
                  }
                  return a.compareTo(b);
                })));
    for (int i = 0; i < 200; i++) {
      self.get().store(i == 0 ? 10 : 3);
      self.get().value();
    }

    assertThatIllegalStateException().isThrownBy(() -> self.get().store(CALLS_BACK));
    assertThat(self.get().value()).contains(10);
  }

  @Test
  void anElementsOwnCompareToIsRefusedToo() {
    record Nosy(int rank, Runnable onCompare) implements Comparable<Nosy> {
      @Override
      public int compareTo(Nosy other) {
        onCompare.run();
        return Integer.compare(rank, other.rank);
      }
    }
    HighWaterMark<Nosy> mark = HighWaterMark.of(Window.all());
    mark.store(new Nosy(9, () -> {}));
    mark.value();

    assertThatIllegalStateException().isThrownBy(() -> mark.store(new Nosy(1, mark::value)));
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aFunctionThatReadsWhileAnotherThreadDrainsDoesNotDeadlock() {
    AtomicReference<Tracker<Integer, Summary>> self = new AtomicReference<>();
    Thread reader = new Thread(() -> self.get().value());
    reader.setDaemon(true);
    self.set(
        Tracker.of(
            Watermarks.movingSummary(
                Window.time(ofMinutes(1), new TestClock()).resolution(ofSeconds(1)),
                (Integer value) -> {
                  if (value == CALLS_BACK) {
                    reader.start();
                    // Until it waits for the stripe or lock that this store holds.
                    while (reader.getState() == Thread.State.RUNNABLE) {
                      Thread.onSpinWait();
                    }
                    self.get().value();
                  }
                  return value;
                })));
    IntStream.range(0, 200).forEach(i -> self.get().store(1));

    assertThatIllegalStateException().isThrownBy(() -> self.get().store(CALLS_BACK));
    assertThat(self.get().value().orElseThrow().count()).isEqualTo(200);
  }
}
