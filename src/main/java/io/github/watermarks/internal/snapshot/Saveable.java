package io.github.watermarks.internal.snapshot;

/** A state that can outlive its subscription, in the format of docs/snapshot-format.md. */
public interface Saveable {
  /** It changes no later result. */
  void save(SnapshotWriter out);

  /** Fills a new state, which was saved {@code age} nanoseconds ago. */
  void load(SnapshotReader in, long age);

  /** There is no source from now on, which is neither silence nor part of a wait. */
  default void pause() {}

  default void resume() {}
}
