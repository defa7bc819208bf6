package io.github.watermarks;

import java.util.List;
import java.util.function.Function;

/**
 * The results of the parts of a {@link Watermarks#combine(List, Function) combine}.
 *
 * @since 0.4.0
 */
public interface Results {
  /**
   * The result of one part.
   *
   * @param part the very object that is in the list
   * @param <R> the type of its result
   * @return its result
   * @throws IllegalArgumentException if it is none of the parts
   */
  <R> R of(WindowStatistic<?, R> part);
}
