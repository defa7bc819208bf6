package io.github.watermarks.internal.top;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.running.KeyRunner;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.window.Boxes;

/** Gives each key its place anew at each element and each expiry. */
final class Ranker<K, T, R> extends KeyRunner<K, T, R, RankedKey<K, T, R>> {
  final Standings<K, T, R> standings;

  /** Whether the leaders may have changed since this was last cleared. */
  boolean hasMoved;

  Ranker(Plan<T, R> plan, Origin origin, Notices notices, Order<R> order, int k) {
    super(plan, origin, notices);
    this.standings = new Standings<>(order, k);
  }

  @Override
  public RankedKey<K, T, R> newKey(K name, long delay) {
    return new RankedKey<>(name, plan.open(origin), time.start() + delay);
  }

  @Override
  public long untilStep(RankedKey<K, T, R> key) {
    return key.untilChange();
  }

  @Override
  protected boolean step(RankedKey<K, T, R> key, long now, boolean elementFollows) {
    moveWindow(key, now);
    onElement(key);
    return true;
  }

  /** A key whose result fails has no place. */
  @Override
  protected void onElement(RankedKey<K, T, R> key) {
    R ranked = null;
    try {
      R result = key.window().result();
      if (result != null && !Boxes.isNaN(result)) {
        standings.vet(result);
        ranked = result;
      }
    } finally {
      hasMoved |= standings.update(key, ranked);
    }
  }

  @Override
  protected boolean matters(RankedKey<K, T, R> key) {
    return key.result != null || !isEmpty(key);
  }

  boolean followsWallClock() {
    return plan.wallCheck() != NEVER;
  }
}
