package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import java.time.Duration;
import java.time.Instant;

/**
 * Moves the present of some {@link Periods} on while no timestamp does. This one never does.
 *
 * <p>A method that returns true has set the clock, so that {@link #until} has to be asked again.
 */
public class PeriodClock {
  /** After a longer step back, waiting for the clock to catch up would be an outage of its own. */
  static final Duration LONGEST_STEP_BACK = Duration.ofHours(1);

  PeriodClock() {}

  /** Moves the periods on to the clock's reading. */
  public boolean follow() {
    return false;
  }

  public boolean beforeElement() {
    return follow();
  }

  /** After an element that was neither ignored nor refused. */
  public boolean afterElement() {
    return false;
  }

  /** Hears whether the operator holds its source back. What then waits upstream is not late. */
  public boolean hold(boolean held) {
    return false;
  }

  /** The nanoseconds until it reaches a time, or {@code NEVER} while it stands still. */
  public long until(Instant time) {
    return NEVER;
  }
}
