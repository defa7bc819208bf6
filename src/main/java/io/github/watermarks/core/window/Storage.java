package io.github.watermarks.core.window;

/** What one entry of a statistic's list stands for. */
public enum Storage {
  BY_ELEMENT,
  /** All elements with one stamp. */
  BY_SLICE,
  /** All elements, in a window that none ever leaves. */
  AS_ONE;

  /** The stamp of the entry that an element with this stamp goes into. */
  public long entryFor(long stamp) {
    return this == AS_ONE ? EndlessTimeline.FIRST_STAMP : stamp;
  }
}
