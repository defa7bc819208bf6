package io.github.watermarks.internal.live;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.WindowState;
import org.jspecify.annotations.Nullable;

/** A window as an operator's state, whose listeners are told later. */
record LiveWindow<T, R>(WindowState<T, R> window, Notices notices) implements OperatorState<T, R> {
  /** The window of a state that is one of these, or wraps one. */
  @SuppressWarnings("unchecked") // such a state gives the results of its window
  static <R> WindowState<?, R> of(OperatorState<?, R> state) {
    return (WindowState<?, R>) requireNonNull(state.window());
  }

  @Override
  public @Nullable R next(T element, long now) {
    if (!window.prepare(element, now)) {
      notices.add(window.listeners(), element);
    }
    window.commit(element);
    return window.result();
  }
}
