package io.github.watermarks;

import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mark that stays the same is read with no lock, and is never stale for it. */
class UnlockedReadingsTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> exact = Window.time(ofNanos(10), clock);
  private final Window<Object> sliced = exact.resolution(ofNanos(1));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theMarkLeavesOnTime(boolean withResolution) {
    HighWaterMark<Integer> mark = steady(HighWaterMark.of(withResolution ? sliced : exact));

    clock.advance(ofNanos(9));
    assertThat(mark.value()).contains(5);
    clock.advance(ofNanos(1));
    assertThat(mark.value()).isEmpty();
  }

  @Test
  void aResetAndARestoreAreSeenAtOnce() {
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.all());
    mark.store(1);
    byte[] saved = mark.snapshot();

    steady(mark).reset();
    assertThat(mark.value()).isEmpty();
    steady(mark).restore(saved);
    assertThat(mark.value()).contains(1);
  }

  @Test
  void whoeverHearsOfANewHighReadsIt() {
    HighWaterMark<Integer> mark = steady(HighWaterMark.of(sliced));
    List<Optional<Integer>> read = new ArrayList<>();
    mark.newHigh().subscribe(high -> read.add(mark.value()));

    mark.store(6);

    assertThat(read).containsExactly(Optional.of(6));
  }

  /** The store has read the clock, and is held up in its stripe. */
  @Test
  void aStoreThatAReadingOvertakesCountsFromAfterThatReading() {
    AtomicReference<Runnable> holdUp = new AtomicReference<>(() -> {});
    Comparator<Integer> order =
        (a, b) -> {
          holdUp.getAndSet(() -> {}).run();
          return a.compareTo(b);
        };
    HighWaterMark<Integer> mark = steady(HighWaterMark.of(sliced, order));
    List<Optional<Integer>> read = new ArrayList<>();
    holdUp.set(
        () -> {
          clock.advance(ofNanos(7));
          read.add(CompletableFuture.supplyAsync(mark::value).join());
        });

    mark.store(6);
    clock.advance(ofNanos(9));

    assertThat(read).containsExactly(Optional.of(5));
    assertThat(mark.value()).contains(6);
  }

  private static HighWaterMark<Integer> steady(HighWaterMark<Integer> mark) {
    makeSteady(mark::store, mark::value);
    return mark;
  }

  /** Stores a 5, and then enough lower numbers for a busy window, with a reading after each. */
  private static void makeSteady(Consumer<Integer> store, Supplier<Optional<Integer>> value) {
    for (int i = 0; i < 200; i++) {
      store.accept(i == 0 ? 5 : 2);
      assertThat(value.get()).contains(5);
    }
  }
}
