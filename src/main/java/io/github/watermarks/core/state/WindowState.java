package io.github.watermarks.core.state;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A statistic over its window: an {@link OperatorState} that can also be read, shared and saved.
 *
 * <p>An element comes in two phases. All that can fail, users' functions and limits alike, happens
 * in {@link #prepare}, which changes no result. {@link #commit} cannot fail, and may be left out.
 */
public interface WindowState<T, R> extends OperatorState<T, R> {

  /** Works out what the element will change, and returns false if a window ignores it. */
  boolean prepare(T element, long now);

  /** Carries out the last {@link #prepare}, and tells whether the element set a new mark. */
  boolean commit(T element);

  /** Moves on to the present. Only a time window has anything to do. */
  void advance(long now);

  /** The result as of the last commit or advance, if any. A reducer or combiner may throw here. */
  @Nullable R result();

  /** The nanoseconds from {@code now} until something leaves by the clock, or {@code NEVER}. */
  long untilExpiry(long now);

  /** The nanoseconds until this is as good as new: at most 0 if it is, and maybe {@code NEVER}. */
  long untilBlank(long now);

  /**
   * The nanoseconds for which the {@link #floor} and an open {@link Tally} stay right: negative if
   * they are of no use now, and maybe {@code NEVER}.
   */
  long steadyFor(long now);

  /** An element below which others change nothing, if this is a max or min that has one. */
  default @Nullable T floor() {
    return null;
  }

  /** A new, closed tally, or null if this statistic needs its elements in order. */
  @Nullable Tally<T> tally();

  /** One for each of the statistics that this combines. */
  List<TermState<T>> terms();

  /** The listeners to tell of the element last prepared, each once. */
  default List<Consumer<? super T>> listeners() {
    List<Consumer<? super T>> listeners = new ArrayList<>();
    for (TermState<T> term : terms()) {
      Consumer<? super T> listener = term.listener();
      if (listener != null && !listeners.contains(listener)) {
        listeners.add(listener);
      }
    }
    return listeners;
  }

  /** Both phases, for a caller that holds no lock. */
  default boolean store(T element, long now) {
    if (!prepare(element, now)) {
      tellListeners(element);
    }
    return commit(element);
  }

  @Override
  default @Nullable R next(T element, long now) {
    store(element, now);
    return result();
  }

  @Override
  default WindowState<?, ?> window() {
    return this;
  }

  /** For an element that {@link #prepare} has found a window to ignore. */
  default void tellListeners(T element) {
    listeners().forEach(listener -> listener.accept(element));
  }
}
