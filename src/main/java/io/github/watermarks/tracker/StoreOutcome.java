package io.github.watermarks.tracker;

/** What became of one attempt to store an element. */
enum StoreOutcome {
  STORED,
  NEW_MARK,
  /** Not stored yet: a window ignores the element, and its listeners have to hear of that first. */
  TELL_LISTENERS,
  /** Not stored: the key has ended, and needs a new window. */
  KEY_ENDED,
  /** Not stored: the key is new, and the tracker has all the keys that it may. */
  NO_ROOM;

  boolean isStored() {
    return this == STORED || this == NEW_MARK;
  }
}
