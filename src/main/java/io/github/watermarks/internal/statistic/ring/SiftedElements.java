package io.github.watermarks.internal.statistic.ring;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.Outcome;
import io.github.watermarks.internal.timeline.TermState;
import io.github.watermarks.internal.timeline.WindowState;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs an {@link ElementRing} over a count window with a {@code where}. Such a ring has no empty
 * places, so a general state takes over at the first element that is left out.
 */
public final class SiftedElements<T, R> implements OperatorState<T, R> {
  private final WindowSpec<? super T> window;
  private final Supplier<WindowState<T, R>> general;
  private final Function<WindowState<T, R>, OperatorState<T, R>> operatorOf;

  // Just one of these is set. The general state asks the where itself.
  private @Nullable ElementRing<T, R> ring;
  private @Nullable OperatorState<T, R> successor;

  /**
   * Starts with a ring.
   *
   * @param operatorOf runs the general state as the ring runs: for its results, or for its new
   *     marks
   * @param rings gets the fallback for a ring that meets an element that it cannot hold
   */
  public SiftedElements(
      WindowSpec<? super T> window,
      Supplier<WindowState<T, R>> general,
      Function<WindowState<T, R>, OperatorState<T, R>> operatorOf,
      Function<Supplier<OperatorState<T, R>>, ElementRing<T, R>> rings) {
    this.window = window;
    this.general = general;
    this.operatorOf = operatorOf;
    this.ring = rings.apply(() -> replaying(giveWay(), Outcome.TAKEN));
  }

  @Override
  public @Nullable R next(T element, long now) {
    ElementRing<T, R> current = ring;
    if (current == null) {
      return requireNonNull(successor).next(element, now);
    }
    if (window.admits(element)) {
      return current.next(element, now);
    }
    WindowState<T, R> state = giveWay();
    current.handOverTo(replaying(state, Outcome.TAKEN));
    R result = replaying(state, Outcome.LEFT_OUT).next(element, now);
    // What is left out is no new mark.
    return successor == state ? result : null;
  }

  private WindowState<T, R> giveWay() {
    WindowState<T, R> state = general.get();
    ring = null;
    successor = operatorOf.apply(state);
    return state;
  }

  /** A way in for elements that have been put to the test already. */
  private static <T, R> OperatorState<T, R> replaying(WindowState<T, R> state, Outcome outcome) {
    TermState<T> term = state.terms().get(0);
    return (element, now) -> {
      term.replay(element, outcome);
      return state.result();
    };
  }
}
