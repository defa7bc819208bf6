package io.github.watermarks.internal.time;

/** What an {@link EventClock} makes of a timestamp. */
public enum Judgement {
  TAKEN,
  /** The window is emptied, and takes the element as its first. */
  AFRESH,
  /** It is outside the window, and may be the sign of a clock that has gone back. */
  LATE,
  /** It is outside by the wall clock, which no timestamp overrules. */
  EXPIRED,
  /** It is less than a day ahead, and may be the sign of a clock that has been set. */
  AHEAD,
  /** It is further ahead, or past {@code maxAhead}. */
  FAR_AHEAD;

  public boolean ignores() {
    return this != TAKEN && this != AFRESH;
  }

  String cause() {
    return this == LATE || this == EXPIRED ? "too late" : "too far ahead";
  }
}
