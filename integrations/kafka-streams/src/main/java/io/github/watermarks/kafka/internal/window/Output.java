package io.github.watermarks.kafka.internal.window;

import io.github.watermarks.WindowReplica;
import java.util.Optional;

/** Says what a processor forwards. */
public interface Output<V, R> {

  /** For a value that has just been stored. */
  Optional<R> after(WindowReplica<V, R> window, V value, boolean newMark);

  /** Whether a tombstone that deletes its key goes on downstream. */
  boolean forwardsTombstones();

  /** Each record's result. */
  record Results<V, R>() implements Output<V, R> {
    @Override
    public Optional<R> after(WindowReplica<V, R> window, V value, boolean newMark) {
      return window.value();
    }

    @Override
    public boolean forwardsTombstones() {
      return true;
    }
  }

  /** The records that set a new mark. */
  record NewMarks<V>() implements Output<V, V> {
    @Override
    public Optional<V> after(WindowReplica<V, V> window, V value, boolean newMark) {
      return newMark ? Optional.of(value) : Optional.empty();
    }

    @Override
    public boolean forwardsTombstones() {
      return false;
    }
  }
}
