package io.github.watermarks.internal.plan;

import io.github.watermarks.internal.window.WindowSpec;
import java.util.Set;

/**
 * One statistic over one window, as part of a {@link Plan}.
 *
 * @param statistic its name in a snapshot, which never changes
 */
public record Term<T>(String statistic, WindowSpec<? super T> window, Set<Trait> traits) {

  /** What sets some statistics apart. */
  public enum Trait {

    /** A store runs a comparator, function or reducer of the user's. */
    CALLS_USER,
    /** It still has a result when its window is empty. */
    OUTLASTS_WINDOW,
    /** The objects that it keeps may be of another type than the elements. */
    MAPS_ELEMENTS,
    /** Its result depends on when the flow or tracker began. */
    COUNTS_FROM_START,
    /** An alarm takes its empty window for 0. */
    HAS_ZERO
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Whether it has a result after any silence. */
  public boolean outlastsSilence() {
    return has(Trait.OUTLASTS_WINDOW) || window.kind().holdsLatest();
  }

  /** Whether it can lose its result, through time or through elements that do not count. */
  public boolean canEmpty() {
    boolean leavesOut =
        window.sifts() || window.skipsNaN() || (window.minCount() > 1 && window.size() == 0);
    return (window.kind().followsClock() && !outlastsSilence()) || (window.expires() && leavesOut);
  }
}
