package io.github.watermarks.internal.keys;

import io.github.watermarks.internal.store.DeadlineHeap;

/** A key of a {@link KeySchedule}. */
public abstract class ScheduledKey<K> extends DeadlineHeap.Entry {
  private final K name;

  /** Tells keys apart for the pace, and orders those with equal deadlines. */
  int id;

  boolean isResting;

  protected ScheduledKey(K name) {
    this.name = name;
  }

  public final K name() {
    return name;
  }

  public final int id() {
    return id;
  }

  /** For a key that no schedule holds. */
  public final void identify(int given) {
    id = given;
  }
}
