package io.github.watermarks.core.state;

/**
 * Takes elements in on the side, so that threads with a tally each need not share a lock. It only
 * takes those that set no new mark, pass no limit, and can be added to the window in any order.
 *
 * <p>{@link #open} and {@link #drain} touch the window; the other two do not. Nothing else may
 * happen to the window while it has an open tally.
 */
public interface Tally<T> {

  /** How many tallies one window can have. */
  int MOST_OPEN =
      Math.min(64, Integer.highestOneBit(2 * Runtime.getRuntime().availableProcessors() - 1));

  /** Returns false if the window can take no elements this way just now. */
  boolean open();

  /** Makes the open tally of a max or min also refuse an element that ties with the result. */
  default void spareResult() {}

  /** Returns false, with nothing changed, if this element has to go to the window itself. */
  boolean prepare(T element);

  void commit(T element, long now);

  /** Adds to the window all that was committed since the last drain. */
  void drain();
}
