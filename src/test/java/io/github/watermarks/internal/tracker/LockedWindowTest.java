package io.github.watermarks.internal.tracker;

import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.TestClock;
import io.github.watermarks.internal.plan.Plans;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.window.Limit;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LockedWindowTest {

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSteadyMarkIsReadAndStoredToWhileTheLockIsHeld(boolean withResolution) {
    WindowSpec<Integer> spec =
        new WindowSpec<>(
            WindowKind.ofSpan(ofNanos(10), null),
            withResolution ? ofNanos(1) : null,
            false,
            null,
            1,
            new Limit(Integer.MAX_VALUE, IllegalStateException::new));
    SchedulerClock clock = new SchedulerClock(new TestClock(), true);
    LockedWindow<Integer, Integer> window =
        Nobody.windowOf(Plans.extreme(spec, Order.<Integer>natural()), clock);
    for (int i = 0; i < 64; i++) {
      window.store(i == 0 ? 5 : 2, null);
    }
    window.read();

    synchronized (window) {
      assertThat(CompletableFuture.supplyAsync(() -> window.tryStore(3) ? window.read() : null))
          .succeedsWithin(ofSeconds(20))
          .isEqualTo(Optional.of(5));
    }
  }
}
