package io.github.watermarks.core;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Feeds a {@link NumberSequence}: turns elements into numbers, and stamps into indexes. */
final class Numbers<T, R> implements Aggregate<T, R> {

  private final ToDoubleFunction<? super T> valueOf;
  private final NumberSequence<R> values;
  private final LongRing stamps = new LongRing();
  private final Limit limit;

  // The plan that prepare leaves for commit.
  private double value;
  private int expired;

  Numbers(ToDoubleFunction<? super T> valueOf, NumberSequence<R> values, Limit limit) {
    this.valueOf = valueOf;
    this.values = values;
    this.limit = limit;
  }

  @Override
  public void prepare(T element, long stamp, long horizon) {
    value = valueOf.applyAsDouble(element);
    expired = stamps.countUpTo(horizon);
    limit.check(stamps.size() - expired + 1);
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    removeOldest(expired);
    int index = stamps.placeFor(stamp);
    stamps.insert(index, stamp);
    values.insert(index, value);
    return false;
  }

  @Override
  public void expire(long horizon) {
    removeOldest(stamps.countUpTo(horizon));
  }

  @Override
  public long remaining(long horizon) {
    return stamps.remaining(horizon);
  }

  @Override
  public @Nullable R result() {
    return stamps.size() == 0 ? null : values.result();
  }

  private void removeOldest(int count) {
    if (count > 0) {
      stamps.removeOldest(count);
      values.removeOldest(count);
    }
  }
}
