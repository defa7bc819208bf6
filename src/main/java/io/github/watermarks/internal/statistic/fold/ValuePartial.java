package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.store.Partial;

/** A partial of objects. */
public interface ValuePartial<E, P extends ValuePartial<E, P>> extends Partial<P> {
  /** Of two entries with one stamp, the one that is added later is the newer. */
  void add(long stamp, E entry);
}
