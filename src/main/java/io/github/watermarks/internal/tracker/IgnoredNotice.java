package io.github.watermarks.internal.tracker;

import io.github.watermarks.internal.timeline.EventTimeline;
import io.github.watermarks.internal.timeline.Outcome;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Which listeners have heard that one element is ignored. They run outside the lock and can still
 * fail the element, so a store lets go of the lock, tells them, and tries again.
 */
final class IgnoredNotice<T> {

  private List<Outcome> outcomes = List.of();
  private List<Consumer<? super T>> told = List.of();
  private List<Consumer<? super T>> untold = List.of();

  /**
   * Looks at a window that has just prepared the element, and returns whether there are listeners
   * to tell. A window whose listener was told goes on ignoring it, even if it would now take it.
   */
  boolean isDue(WindowState<T, ?> window, boolean allTakeIt) {
    if (allTakeIt && outcomes.isEmpty()) {
      return false;
    }
    List<EventTimeline<T, ?>> terms = window.eventTerms();
    for (int i = 0; i < outcomes.size(); i++) {
      if (outcomes.get(i).ignores()) {
        terms.get(i).ignore(outcomes.get(i));
      }
    }
    outcomes = terms.stream().map(EventTimeline::outcome).toList();
    untold = window.listeners().stream().filter(each -> !told.contains(each)).toList();
    return !untold.isEmpty();
  }

  void tell(T element) {
    told = Stream.concat(told.stream(), untold.stream()).toList();
    untold.forEach(listener -> listener.accept(element));
  }
}
