package io.github.watermarks.flux;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.function.LongSupplier;
import reactor.core.scheduler.Scheduler;

/** Turns a scheduler into a clock for the core. */
final class Clocks {

  private Clocks() {}

  /** It has to be nanoseconds: from milliseconds up, a scheduler reads the wall clock. */
  static LongSupplier of(Scheduler scheduler) {
    return () -> scheduler.now(NANOSECONDS);
  }
}
