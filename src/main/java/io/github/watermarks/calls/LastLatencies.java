package io.github.watermarks.calls;

import io.github.watermarks.Distribution;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/**
 * The last few latencies. Each answer writes here and few calls read, so a write takes no lock. A
 * reader may then see an older latency in place of one that is being written.
 */
final class LastLatencies {
  /** The ring is allocated at once, so a huge {@code minCalls} must not decide its size. */
  private static final int MOST = 10_000;

  private final int wanted;
  private final AtomicLongArray ring;
  private final AtomicLong added = new AtomicLong();

  LastLatencies(int wanted) {
    this.wanted = wanted;
    this.ring = new AtomicLongArray(Math.min(wanted, MOST));
  }

  void add(long nanos) {
    ring.setRelease((int) (added.getAndIncrement() % ring.length()), nanos);
  }

  /** Empty until there have been enough. */
  Optional<Distribution> read(double relativeError) {
    return added.get() < wanted
        ? Optional.empty()
        : Optional.of(
            Distribution.of(
                relativeError, IntStream.range(0, ring.length()).mapToDouble(ring::get).toArray()));
  }
}
