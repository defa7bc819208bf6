package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.plan.Term;
import java.util.List;

/** Writes the payload of a snapshot. It runs the user's codecs. */
public final class SnapshotWriter {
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

  public void whole(long value) {
    out.whole(value);
  }

  public void signed(long value) {
    out.signed(value);
  }

  public void flag(boolean value) {
    out.whole(value ? 1 : 0);
  }

  /** The names of the statistics and their windows. */
  public void terms() {
    out.whole(terms.size());
    for (Term<?> term : terms) {
      out.text(term.statistic());
      out.text(term.window().storedName());
    }
  }

  public void key(Object key) {
    keyTypes.write(key, out);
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
