package io.github.watermarks.internal.tracker;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.watermarks.TestClock;
import io.github.watermarks.internal.plan.BuiltInFunction;
import io.github.watermarks.internal.plan.Compositions;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.plan.Plans;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.tracker.fastpath.FastPath;
import io.github.watermarks.internal.window.Limit;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When stores skip the lock. Results are the same either way, so no other test can tell. */
class FastPathTest {

  private static final int STREAK = 64;
  private static final WindowSpec<Integer> SLICED =
      new WindowSpec<>(
          WindowKind.ofSpan(ofMinutes(10), null),
          ofMinutes(1),
          false,
          null,
          1,
          new Limit(Integer.MAX_VALUE, IllegalStateException::new));

  private final TestClock time = new TestClock();
  private final SchedulerClock clock = new SchedulerClock(time, true);
  private final LockedWindow<Integer, Double> sum =
      open(Plans.sumOfSquares(SLICED, BuiltInFunction.AS_DOUBLE));
  private final LockedWindow<Integer, Integer> max =
      open(Plans.extreme(SLICED, Order.<Integer>natural()));

  @Test
  void aWindowIsBusyAfterOneStreakOfStores() {
    assertThat(lockedOf(sum, 1000)).isEqualTo(STREAK);
    assertThat(sum.read()).contains(1000.0);
  }

  @Test
  void aStoreAMillisecondIsNotBusy() {
    time.advance(ofMillis(1));
    assertThat(lockedOf(sum, 4 * STREAK, ofMillis(1))).isEqualTo(4 * STREAK);
    assertThat(lockedOf(sum, 4 * STREAK, ofMillis(1).minusNanos(1))).isEqualTo(STREAK);
  }

  @Test
  void aWindowThatSlowsDownGivesUpItsStripesWithTheSlice() {
    lockedOf(sum, 2 * STREAK);
    time.advance(ofMinutes(1));
    lockedOf(sum, STREAK, ofMinutes(1));

    assertThat(lockedOf(sum, 10)).isEqualTo(10);
  }

  @Test
  void readsThatAreAStreakApartCostOneLockedStoreEach() {
    lockedOf(sum, 2 * STREAK);
    sum.read();

    assertThat(lockedOf(sum, 1 + STREAK)).isOne();
    sum.read();
    assertThat(lockedOf(sum, STREAK)).isOne();
    assertThat(sum.read()).contains(4.0 * STREAK + 1);
    assertThat(lockedOf(sum, 1000)).as("after a read that came sooner").isEqualTo(STREAK);
  }

  @Test
  void aMarkStaysBusyThroughItsReads() {
    lockedOf(max, STREAK);
    store(max, 0);

    for (int i = 0; i < 10; i++) {
      max.read();
      assertThat(max.read()).contains(1);
      assertThat(store(max, 0)).isFalse();
    }
  }

  @Test
  void aRisingMarkLeavesItsStripesClosed() {
    IntStream.rangeClosed(1, STREAK + 1).forEach(i -> store(max, i));

    assertThat(store(max, 0)).isTrue();
  }

  @Test
  void aMarkWithNoKeyHasAFloorAtOnceAndUntilItsSliceEnds() {
    Plan<Integer, Integer> plan = Plans.extreme(SLICED, Order.<Integer>natural());
    var mark =
        new LockedWindow<>(
            new TrackerSetup<>(plan, clock, false), new Nobody<>(), clock.origin(), 0);
    time.advance(ofSeconds(1));
    store(mark, 9);

    assertThat(List.of(store(mark, 8), store(mark, 10))).containsExactly(false, true);
    time.advance(ofMinutes(1));
    assertThat(store(mark, 1)).isTrue();
  }

  @Test
  void aQuietMarkPublishesNoReading() {
    FastPath<Integer, Integer> quiet = new FastPath<>(true, 0);

    quiet.noteStore(0);
    quiet.publish(Optional.of(1), Long.MAX_VALUE / 2);

    assertThat(quiet.read(clock)).isNull();
  }

  @Test
  void combinedStatisticsShareStripes() {
    Plan<Integer, Double> plan =
        Compositions.combined(
            Plans.<Integer>sumOfSquares(SLICED, BuiltInFunction.AS_DOUBLE),
            Plans.<Integer>rate(SLICED, BuiltInFunction.AS_ONE),
            (squares, perSecond) -> squares + perSecond);
    LockedWindow<Integer, Double> both = open(plan);

    assertThat(lockedOf(both, 1000)).isEqualTo(STREAK);
    assertThat(both.read()).contains(2000.0);
  }

  @Test
  void aThreadThatFindsTheOnlyStripeTakenDoesNotWaitForIt() {
    LockedWindow<Integer, Double> window = crowded();

    assertThat(window.tryStore(1)).isTrue();
    assertThat(window.read()).contains(STREAK + 1.0);
  }

  @Test
  void severalStripesAreRenewedNowAndThenAndALoneOneIsNot() {
    LockedWindow<Integer, Double> window = crowded();
    window.store(1, null);

    assertThat(lockedOf(window, 50_000)).isEqualTo(3);
    assertThat(window.read()).contains(STREAK + 50_001.0);
    assertThat(lockedOf(sum, 50_000)).isEqualTo(STREAK);
  }

  /** A sum of one streak, in whose only stripe two threads have met. */
  private LockedWindow<Integer, Double> crowded() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
    Semaphore entered = new Semaphore(0);
    Semaphore mayLeave = new Semaphore(0);
    LockedWindow<Integer, Double> window =
        open(
            Plans.sumOfSquares(
                SLICED,
                number -> {
                  if (number == 0) {
                    entered.release();
                    mayLeave.acquireUninterruptibly();
                  }
                  return number;
                }));
    lockedOf(window, STREAK);

    CompletableFuture<Boolean> other = CompletableFuture.supplyAsync(() -> window.tryStore(0));
    entered.acquireUninterruptibly();

    boolean storedBeside = window.tryStore(1);
    mayLeave.release();

    assertThat(storedBeside).isFalse();
    assertThat(other.join()).isTrue();
    return window;
  }

  private <R> LockedWindow<Integer, R> open(Plan<Integer, R> plan) {
    return Nobody.windowOf(plan, clock);
  }

  private int lockedOf(LockedWindow<Integer, ?> window, int stores) {
    return lockedOf(window, stores, Duration.ZERO);
  }

  /** Stores ones, each after a pause, and returns how many took the lock. */
  private int lockedOf(LockedWindow<Integer, ?> window, int stores, Duration pause) {
    int locked = 0;
    for (int i = 0; i < stores; i++) {
      time.advance(pause);
      locked += store(window, 1) ? 1 : 0;
    }
    return locked;
  }

  /** Returns whether it took the lock. */
  private static boolean store(LockedWindow<Integer, ?> window, int element) {
    if (window.tryStore(element)) {
      return false;
    }
    return window.store(element, null).isStored();
  }
}
