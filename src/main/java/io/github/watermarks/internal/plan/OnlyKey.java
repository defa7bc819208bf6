package io.github.watermarks.internal.plan;

/** The one key of an operator that has none. No error names it. */
public enum OnlyKey {
  INSTANCE
}
