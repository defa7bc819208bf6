package io.github.watermarks.core;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One statistic over one window: a {@link Step} whose result can also be read between elements. */
public interface Accumulator<T, R> extends Step<T, R> {

  /**
   * Takes an element in without computing a result. A call that throws changes nothing.
   *
   * @return whether the element set a new mark, which only {@link Recipes#mark} tells
   */
  boolean store(T element);

  /** Moves the window on to the present. Only a window that reads a clock has anything to do. */
  void advance();

  /** The result as of the last successful {@link #store} or {@link #advance}, if there is one. */
  @Nullable R result();

  /**
   * The clock reading at which {@link #advance} next removes something. Further elements never
   * bring it forward, so a timer set for it is never late.
   */
  OptionalLong nextExpiry();
}
