package io.github.watermarks.internal.time;

/** The two clocks of a flow or tracker. */
public interface Clocks {
  /** The monotonic clock, in nanoseconds from some origin. */
  long now();

  /** The wall clock, in milliseconds from the epoch. It can be set to any time at any time. */
  long wallMillis();
}
