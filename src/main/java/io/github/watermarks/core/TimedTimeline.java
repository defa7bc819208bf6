package io.github.watermarks.core;

import org.jspecify.annotations.Nullable;

/** What both kinds of time window share: they lose elements, and so can lose their quorum. */
abstract class TimedTimeline<T> extends Timeline<T> {

  private final int minCount;

  /** The newest {@code minCount} stamps in the window, since a max cannot count what it dropped. */
  private final @Nullable LongRing newest;

  TimedTimeline(int minCount) {
    this.minCount = minCount;
    this.newest = minCount > 1 ? new LongRing() : null;
  }

  @Override
  void commit() {
    if (newest != null) {
      expireQuorum();
      newest.insert(newest.placeFor(stamp), stamp);
      if (newest.size() > minCount) {
        newest.removeOldest(1);
      }
    }
  }

  @Override
  final boolean hasQuorum() {
    return newest == null || newest.size() == minCount;
  }

  final void expireQuorum() {
    if (newest != null) {
      newest.removeOldest(newest.countUpTo(horizon));
    }
  }

  final long quorumRemaining() {
    return newest == null ? NEVER : newest.remaining(horizon);
  }
}
