package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.timeline.SpecialPath;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.ArrayList;
import java.util.List;

/** A copy of what one window holds. Its objects are encoded later, so a lock may be held. */
public final class Contents {

  /** What one statistic wrote. */
  record Section(ByteSink body, List<Object> objects) implements ContentsWriter {
    @Override
    public void whole(long value) {
      body.whole(value);
    }

    @Override
    public void signed(long value) {
      body.signed(value);
    }

    @Override
    public void number(double value) {
      body.number(value);
    }

    @Override
    public void object(Object value) {
      objects.add(value);
    }
  }

  final List<Section> sections = new ArrayList<>();

  private Contents() {}

  /** Copies a window as of its last advance. */
  public static Contents of(WindowState<?, ?> window) {
    Contents contents = new Contents();
    window.terms().forEach(term -> term.save(contents.newSection()));
    return contents;
  }

  static Contents of(SpecialPath<?, ?> ring) {
    Contents contents = new Contents();
    ring.save(contents.newSection());
    return contents;
  }

  private Section newSection() {
    Section section = new Section(new ByteSink(), new ArrayList<>());
    sections.add(section);
    return section;
  }
}
