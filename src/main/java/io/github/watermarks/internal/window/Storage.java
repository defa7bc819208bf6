package io.github.watermarks.internal.window;

import io.github.watermarks.internal.saving.ContentsReader;

/** What one entry of a statistic's list stands for. */
public enum Storage {
  BY_ELEMENT,
  /** All elements with one stamp. */
  BY_SLICE,
  /** All elements, in a window that none ever leaves. */
  AS_ONE;

  /** The lowest stamp in a window that no element leaves. */
  public static final long FIRST_STAMP = 1;

  /** Refuses a saved entry that this storage could not have had. */
  public void requireEntry(ContentsReader in, long stamp) {
    in.require(entryFor(stamp) == stamp, "one entry for the whole window");
  }

  /** The stamp of the entry that an element with this stamp goes into. */
  public long entryFor(long stamp) {
    return this == AS_ONE ? FIRST_STAMP : stamp;
  }
}
