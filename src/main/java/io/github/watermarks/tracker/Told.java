package io.github.watermarks.tracker;

import io.github.watermarks.core.state.Accumulator;
import io.github.watermarks.core.state.Part;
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
record Told<T>(List<Part.Fate> fates, List<Consumer<? super T>> listeners, int newFrom) {

  /** Adds the listeners of a prepared element to {@code before}, or returns null if none is new. */
  static <T> @Nullable Told<T> more(@Nullable Told<T> before, Accumulator<T, ?> window) {
    Set<Consumer<? super T>> all =
        new LinkedHashSet<>(before == null ? List.of() : before.listeners);
    int known = all.size();
    return all.addAll(window.listeners())
        ? new Told<T>(window.parts().stream().map(Part::fate).toList(), new ArrayList<>(all), known)
        : null;
  }

  void tell(T element) {
    listeners.subList(newFrom, listeners.size()).forEach(listener -> listener.accept(element));
  }

  /** Keeps its word, even if the windows would take the element by now. */
  void holdTo(Accumulator<T, ?> window) {
    List<Part<T>> parts = window.parts();
    for (int i = 0; i < parts.size(); i++) {
      if (fates.get(i) == Part.Fate.IGNORED) {
        parts.get(i).ignore();
      }
    }
  }
}
