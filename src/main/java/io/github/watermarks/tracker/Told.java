package io.github.watermarks.tracker;

import io.github.watermarks.core.state.TermState;
import io.github.watermarks.core.state.WindowState;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What has been said about an element that some window ignores. Listeners run outside the lock and
 * can still fail the element, so a store lets go of the lock, tells them, and starts again.
 */
record Told<T>(List<TermState.Fate> fates, List<Consumer<? super T>> listeners, int newFrom) {

  /** Adds the listeners of a prepared element to {@code before}, or returns null if none is new. */
  static <T> @Nullable Told<T> more(@Nullable Told<T> before, WindowState<T, ?> window) {
    Set<Consumer<? super T>> all =
        new LinkedHashSet<>(before == null ? List.of() : before.listeners);
    int known = all.size();
    return all.addAll(window.listeners())
        ? new Told<T>(
            window.terms().stream().map(TermState::fate).toList(), new ArrayList<>(all), known)
        : null;
  }

  void tell(T element) {
    listeners.subList(newFrom, listeners.size()).forEach(listener -> listener.accept(element));
  }

  /** Keeps its word, even if the windows would take the element by now. */
  void holdTo(WindowState<T, ?> window) {
    List<TermState<T>> terms = window.terms();
    for (int i = 0; i < terms.size(); i++) {
      if (fates.get(i) == TermState.Fate.IGNORED) {
        terms.get(i).ignore();
      }
    }
  }
}
