package io.github.watermarks.core;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Runs any statistic over any kind of window. */
final class Sliding<T, R> implements Accumulator<T, R> {

  private final Timeline<? super T> timeline;
  private final Aggregate<T, R> aggregate;

  Sliding(Timeline<? super T> timeline, Aggregate<T, R> aggregate) {
    this.timeline = timeline;
    this.aggregate = aggregate;
  }

  @Override
  public @Nullable R next(T element) {
    store(element);
    return result();
  }

  @Override
  public boolean store(T element) {
    if (!timeline.propose(element)) {
      return false;
    }
    long stamp = timeline.stamp;
    long horizon = timeline.horizon;
    aggregate.prepare(element, stamp, horizon);
    timeline.commit();
    return aggregate.commit(element, stamp, horizon) && timeline.hasQuorum();
  }

  @Override
  public void advance() {
    if (timeline.advance()) {
      aggregate.expire(timeline.horizon);
    }
  }

  @Override
  public @Nullable R result() {
    return timeline.hasQuorum() ? aggregate.result() : null;
  }

  @Override
  public OptionalLong nextExpiry() {
    return timeline.nextExpiry(aggregate);
  }
}
