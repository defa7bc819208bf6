package io.github.watermarks.tracker;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.core.store.ShrinkRule;
import java.util.ArrayList;
import java.util.List;

/**
 * The cells that count as keys. A concurrent map never shrinks, so a walk of it would take as long
 * as if all the keys that ever were still there.
 */
final class LiveKeys<K, T, R> {

  @GuardedBy("this")
  private final ArrayList<KeyCell<K, T, R>> cells = new ArrayList<>();

  @GuardedBy("this")
  private final ShrinkRule shrinking = new ShrinkRule();

  /** Adds a cell, unless there are {@code limit} already. */
  synchronized boolean add(KeyCell<K, T, R> cell, int limit) {
    if (cells.size() >= limit) {
      return false;
    }
    cell.position = cells.size();
    cells.add(cell);
    return true;
  }

  synchronized void remove(KeyCell<K, T, R> cell) {
    KeyCell<K, T, R> last = cells.remove(cells.size() - 1);
    if (last != cell) {
      last.position = cell.position;
      cells.set(cell.position, last);
    }
    if (shrinking.isDueAt(cells.size())) {
      cells.trimToSize();
    }
  }

  synchronized int size() {
    return cells.size();
  }

  /** It has each key at most once. */
  synchronized List<KeyCell<K, T, R>> copy() {
    return new ArrayList<>(cells);
  }
}
