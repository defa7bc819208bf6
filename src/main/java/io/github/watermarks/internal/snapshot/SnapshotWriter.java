package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.SpecialPath;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;

/** Writes the payload of a snapshot. It runs the user's codecs. */
public final class SnapshotWriter extends ByteSink {

  private final Envelope format;
  private final List<? extends Term<?>> terms;
  private final TypeTable keyTypes;
  private final List<TypeTable> types;

  public SnapshotWriter(Envelope format, List<? extends Term<?>> terms, Codecs codecs) {
    this.format = format;
    this.terms = terms;
    this.keyTypes = TypeTable.ofKeys(codecs);
    this.types = terms.stream().map(term -> TypeTable.ofTerm(term, codecs)).toList();
  }

  /** The names of the statistics and their windows. */
  public void terms() {
    whole(terms.size());
    for (Term<?> term : terms) {
      text(term.statistic());
      text(term.window().storedName());
    }
  }

  /** A key, or anything else that is in no window. */
  @Override
  public void object(Object value) {
    keyTypes.write(value, this);
  }

  public boolean hasCodecFor(Object value) {
    return keyTypes.hasCodecFor(value);
  }

  /** An operator's window as it stands, with how far each term is behind {@code now}. */
  public void window(OperatorState<?, ?> state, long now) {
    WindowState<?, ?> window = state.window();
    if (window == null) {
      ByteSink ring = new ByteSink();
      ((SpecialPath<?, ?>) state.unwrapped()).save(ring);
      whole(0);
      section(ring, types.get(0));
    } else {
      window.terms().forEach(term -> whole(term.settle(now)));
      contents(Contents.of(window));
    }
  }

  public void contents(Contents contents) {
    for (int i = 0; i < types.size(); i++) {
      section(contents.sections.get(i), types.get(i));
    }
  }

  public byte[] finish() {
    return format.seal(this);
  }

  private void section(ByteSink section, TypeTable table) {
    whole(section.objects.size());
    for (Object object : section.objects) {
      table.write(object, this);
      format.checkSize(this);
    }
    addAll(section);
    format.checkSize(this);
  }
}
