package io.github.watermarks.snapshot;

import io.github.watermarks.core.Plan;
import io.github.watermarks.core.StoredNames;
import java.util.List;

/** Writes a snapshot. It runs the user's codecs, so no lock may be held. */
public final class SnapshotWriter {

  private final ByteSink out = new ByteSink();
  private final boolean keyed;
  private final TypeTable keyTypes;
  private final List<TypeTable> types;

  private SnapshotWriter(Plan<?, ?> plan, Codecs codecs, boolean keyed) {
    this.keyed = keyed;
    this.keyTypes = TypeTable.ofKeys(codecs);
    this.types = plan.terms().stream().map(term -> TypeTable.ofTerm(term, codecs)).toList();
    out.whole(keyed ? 1 : 0);
    out.whole(plan.terms().size());
    for (Plan.Term term : plan.terms()) {
      out.text(term.statistic());
      out.text(StoredNames.of(term.window()));
    }
  }

  public static SnapshotWriter ofOneWindow(Plan<?, ?> plan, Codecs codecs) {
    return new SnapshotWriter(plan, codecs, false);
  }

  public static SnapshotWriter ofKeys(Plan<?, ?> plan, Codecs codecs) {
    return new SnapshotWriter(plan, codecs, true);
  }

  public void add(Contents contents) {
    out.signed(contents.wallMillis);
    for (int i = 0; i < types.size(); i++) {
      Contents.Section section = contents.sections.get(i);
      out.whole(section.objects().size());
      for (Object object : section.objects()) {
        types.get(i).write(object, out);
        Envelope.checkSize(out);
      }
      out.addAll(section.body());
      Envelope.checkSize(out);
    }
  }

  /** {@code silence} is the nanoseconds since the key's last element. */
  public void add(Object key, long silence, Contents contents) {
    out.whole(1);
    keyTypes.write(key, out);
    out.whole(silence);
    add(contents);
  }

  public byte[] finish() {
    if (keyed) {
      out.whole(0);
    }
    return Envelope.seal(out);
  }
}
