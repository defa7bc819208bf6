package io.github.watermarks.kafka.internal.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class SilenceClockTest {

  private final AtomicLong system = new AtomicLong(1_000_000);
  private final SilenceClock clock = new SilenceClock(system::get);

  @Test
  void countsFromTheLastRecordOrTick() {
    assertThat(clock.tick(system.addAndGet(1000))).isZero();
    clock.onRecord(system.addAndGet(700));
    assertThat(clock.tick(system.addAndGet(300))).hasMillis(300);
    assertThat(clock.tick(system.addAndGet(1100))).hasMillis(1100);
  }

  @Test
  void aPauseOrAStepOfTheClockCountsAsOneTickAtMost() {
    clock.tick(system.get());
    assertThat(clock.tick(system.addAndGet(3_600_000))).hasSeconds(1);
    assertThat(clock.tick(system.addAndGet(-3_600_000))).isZero();

    long readBeforeThePause = system.getAndAdd(17_000);
    clock.onRecord(readBeforeThePause);
    assertThat(clock.tick(system.get())).hasSeconds(1);
  }
}
