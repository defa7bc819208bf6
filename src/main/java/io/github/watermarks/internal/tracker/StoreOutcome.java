package io.github.watermarks.internal.tracker;

/** What became of one attempt to store an element. */
enum StoreOutcome {
  STORED,
  NEW_MARK,
  /** Not stored yet: a window ignores the element, and its listeners have to hear of that first. */
  TELL_LISTENERS,
  /** Not stored: the window was closed already. */
  CLOSED,
  /** Not stored: the owner refused it, and closed the window. */
  REFUSED;

  boolean isStored() {
    return this == STORED || this == NEW_MARK;
  }
}
