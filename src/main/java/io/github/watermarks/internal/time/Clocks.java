package io.github.watermarks.internal.time;

/** The two clocks of a flow or tracker. */
public interface Clocks {
  /** The monotonic clock, in nanoseconds from some origin. */
  long now();

  /** The wall clock, in milliseconds from the epoch. It can be set to any time at any time. */
  long wallMillis();

  /** Clocks that stand still, unless their owner moves the monotonic one. */
  final class Manual implements Clocks {
    private long nanos;

    public void pass(long more) {
      nanos += more;
    }

    @Override
    public long now() {
      return nanos;
    }

    @Override
    public long wallMillis() {
      return 0;
    }
  }
}
