package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.SpecialPath;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import java.util.function.Consumer;

/** Writes the payload of a snapshot. It runs the user's codecs. */
public final class SnapshotWriter implements ContentsWriter {
  private final Envelope format;
  private final ByteSink out = new ByteSink();
  private final List<? extends Term<?>> terms;
  private final TypeTable keyTypes;
  private final List<TypeTable> types;

  public SnapshotWriter(Envelope format, List<? extends Term<?>> terms, Codecs codecs) {
    this.format = format;
    this.terms = terms;
    this.keyTypes = TypeTable.ofKeys(codecs);
    this.types = terms.stream().map(term -> TypeTable.ofTerm(term, codecs)).toList();
  }

  @Override
  public void whole(long value) {
    out.whole(value);
  }

  @Override
  public void signed(long value) {
    out.signed(value);
  }

  /** The names of the statistics and their windows. */
  public void terms() {
    out.whole(terms.size());
    for (Term<?> term : terms) {
      out.text(term.statistic());
      out.text(term.window().storedName());
    }
  }

  @Override
  public void number(double value) {
    out.number(value);
  }

  /** A key, or anything else that is in no window. */
  @Override
  public void object(Object value) {
    keyTypes.write(value, out);
  }

  public boolean hasCodecFor(Object value) {
    return keyTypes.hasCodecFor(value);
  }

  public void text(String ascii) {
    out.text(ascii);
  }

  /** Writes what a reader may skip. It has no objects. */
  public void block(Consumer<ContentsWriter> contents) {
    ByteSink block = new ByteSink();
    contents.accept(new Contents.Section(block, List.of()));
    out.whole(block.size());
    out.addAll(block);
  }

  /** An operator's window as it stands, with how far each term is behind {@code now}. */
  public void window(OperatorState<?, ?> state, long now) {
    WindowState<?, ?> window = state.window();
    if (window == null) {
      out.whole(0);
      contents(Contents.of((SpecialPath<?, ?>) state.unwrapped()));
    } else {
      window.terms().forEach(term -> out.whole(term.settle(now)));
      contents(Contents.of(window));
    }
  }

  public void contents(Contents contents) {
    for (int i = 0; i < types.size(); i++) {
      Contents.Section section = contents.sections.get(i);
      out.whole(section.objects().size());
      for (Object object : section.objects()) {
        types.get(i).write(object, out);
        format.checkSize(out);
      }
      out.addAll(section.body());
      format.checkSize(out);
    }
  }

  public byte[] finish() {
    return format.seal(out);
  }
}
