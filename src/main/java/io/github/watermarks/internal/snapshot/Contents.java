package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.timeline.Timeline;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.ArrayList;
import java.util.List;

/** A copy of what one window holds. Its objects are encoded later, so a lock may be held. */
public final class Contents {

  /** What each statistic wrote. */
  final List<ByteSink> sections = new ArrayList<>();

  private Contents() {}

  /** Copies a window as of its last advance. */
  public static Contents of(WindowState<?, ?> window) {
    Contents contents = new Contents();
    for (Timeline<?, ?> term : window.terms()) {
      ByteSink section = new ByteSink();
      term.save(section);
      contents.sections.add(section);
    }
    return contents;
  }
}
