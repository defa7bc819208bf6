package io.github.watermarks.internal.alarm;

/** What a rule says of one value. */
public enum Verdict {
  FIRES,
  CLEARS,
  /** It breaks a wait for either. */
  NEITHER,
  /** There is no result, which changes nothing. */
  UNKNOWN
}
