package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.time.Instants.nanosBetween;

import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.PeriodGrid;
import java.time.Instant;

/**
 * The wall clock, for elements that go by their arrival. When it is set, a period lasts more or
 * less than its bounds say, and is told by how much.
 */
final class ArrivalClock extends PeriodClock {
  private final Periods<?, ?, ?> periods;
  private final HostClock clocks;
  private long skew;
  private long lastMillis = Long.MIN_VALUE;

  ArrivalClock(Periods<?, ?, ?> periods, Clocks clocks) {
    this.periods = periods;
    this.clocks = new HostClock(clocks);
    this.skew = this.clocks.skew();
  }

  @Override
  public boolean follow() {
    long millis = clocks.wallMillis();
    if (millis == lastMillis) {
      return false;
    }
    lastMillis = millis;
    Instant wall = Instant.ofEpochMilli(millis);
    long step = clocks.skew() - skew;
    skew += step;
    if (step > 0) {
      stepAhead(wall.minusNanos(step), wall);
    } else if (step < 0) {
      stepBack(wall.minusNanos(step), wall);
    }
    periods.advanceTo(wall);
    return step != 0;
  }

  @Override
  public long until(Instant time) {
    return Instants.untilWallClock(clocks.wallMillis(), time);
  }

  private void stepAhead(Instant from, Instant to) {
    periods.advanceTo(from);
    Instant end = periods.current().end();
    if (to.isBefore(end)) {
      periods.stretch(nanosBetween(to, from));
    } else {
      periods.stretch(nanosBetween(end, from));
      periods.advanceTo(to);
      enterAt(to);
    }
  }

  private void stepBack(Instant from, Instant to) {
    Instant latest = from.isAfter(periods.present()) ? from : periods.present();
    PeriodGrid.Bounds current = periods.current();
    if (to.isBefore(current.start())
        && Instants.between(to, latest).compareTo(LONGEST_STEP_BACK) > 0) {
      periods.stretch(Math.min(0, nanosBetween(current.end(), from)));
      periods.restartAt(to);
      enterAt(to);
    } else {
      periods.stretch(nanosBetween(to, from));
    }
  }

  /** The part of the current period before this time never took place. */
  private void enterAt(Instant time) {
    periods.stretch(nanosBetween(time, periods.current().start()));
  }
}
