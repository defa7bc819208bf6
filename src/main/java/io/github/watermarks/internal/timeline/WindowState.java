package io.github.watermarks.internal.timeline;

import io.github.watermarks.internal.statistic.WriteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A statistic over its window: an {@link OperatorState} that can also be read between elements.
 *
 * <p>An element comes in two phases. All that can fail, users' functions and limits alike, happens
 * in {@link #prepare}, which changes no result. {@link #commit} cannot fail, and may be left out.
 */
public interface WindowState<T, R> extends OperatorState<T, R> {

  /** Works out what the element will change, and returns false if a window ignores it. */
  boolean prepare(T element, long now);

  /** Carries out the last {@link #prepare}, and tells whether the element set a new mark. */
  boolean commit(T element);

  /**
   * Between the two phases: moves on to the prepared element's time. A count window stays as it is.
   */
  void moveToPrepared();

  /** Moves on to the present. Only a window that follows a clock has anything to do. */
  void advance(long now);

  /** The result as of the last commit or advance, if any. A reducer or combiner may throw here. */
  default @Nullable R result() {
    return result(false);
  }

  /**
   * With {@code orZero}, an empty window has the {@linkplain StatisticState#zero zero} of its
   * statistic.
   */
  @Nullable R result(boolean orZero);

  /**
   * The nanoseconds from {@code now} until time alone changes the result, or {@code NEVER}. That is
   * the next expiry or, for a result that drifts, the next refresh.
   */
  long untilChange(long now);

  /** The nanoseconds until this is as good as new: at most 0 if it is, and maybe {@code NEVER}. */
  long untilEmpty(long now);

  /** One for each of the statistics that this combines, for saving and replay. */
  List<Timeline<T, ?>> terms();

  /** Those of them that have timestamps. */
  List<EventTimeline<T, ?>> eventTerms();

  /** As for a {@linkplain StatisticState#openBuffer statistic}. */
  default @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return null;
  }

  /**
   * Whether every window ignored the element last prepared, which is then no activity of its key.
   */
  boolean ignoredLast();

  /** Who has to hear that the element last prepared is ignored, each listener once. */
  default List<Consumer<? super T>> listeners() {
    return eventTerms().stream().flatMap(term -> term.listeners().stream()).distinct().toList();
  }

  /** Both phases, for a caller that holds no lock. */
  default boolean store(T element, long now) {
    prepareAndTell(element, now);
    return commit(element);
  }

  /** The first phase, and then the listeners of the windows that ignore the element. */
  default void prepareAndTell(T element, long now) {
    if (!prepare(element, now)) {
      listeners().forEach(listener -> listener.accept(element));
    }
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
}
