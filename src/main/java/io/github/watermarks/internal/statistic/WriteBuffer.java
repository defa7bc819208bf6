package io.github.watermarks.internal.statistic;

/**
 * Gathers elements that set no new mark, pass no limit, and can be added to the window in any
 * order. Only {@link #drain} touches the window.
 */
public interface WriteBuffer<T> {

  /** How many buffers one window can have open. */
  int MOST_OPEN = 64;

  /** The last reading of the clock at which it may be given an element. */
  long deadline();

  /** Returns false, with nothing changed, if this element has to go to the window itself. */
  boolean prepare(T element);

  void commit(T element, long now);

  /** Adds all that was committed to the window. The buffer is not used again. */
  void drain();
}
