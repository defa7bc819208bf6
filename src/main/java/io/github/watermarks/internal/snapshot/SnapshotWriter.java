package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.plan.Term;
import java.util.List;

/** Writes a snapshot. It runs the user's codecs, so no lock may be held. */
public final class SnapshotWriter {

  private final ByteSink out = new ByteSink();
  private final boolean savesStart;
  private final TypeTable keyTypes;
  private final List<TypeTable> types;

  private SnapshotWriter(Plan<?, ?> plan, Codecs codecs, boolean keyed) {
    this.savesStart = plan.countsFromStart();
    this.keyTypes = TypeTable.ofKeys(codecs);
    this.types = plan.terms().stream().map(term -> TypeTable.ofTerm(term, codecs)).toList();
    out.whole(keyed ? 1 : 0);
    out.whole(plan.terms().size());
    for (Term<?> term : plan.terms()) {
      out.text(term.statistic());
      out.text(term.window().storedName());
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
        Envelope.SNAPSHOT.checkSize(out);
      }
      out.addAll(section.body());
      Envelope.SNAPSHOT.checkSize(out);
    }
  }

  /** {@code silence} is the nanoseconds since the key's last element. */
  public void add(Object key, long silence, Contents contents) {
    out.whole(1);
    keyTypes.write(key, out);
    out.whole(silence);
    add(contents);
  }

  /** Ends a snapshot of one window. */
  public byte[] finish() {
    return Envelope.SNAPSHOT.seal(out);
  }

  /** {@code sinceStart} is the nanoseconds since the tracker began. */
  public byte[] finishKeys(long wallMillis, long sinceStart) {
    out.whole(0);
    if (savesStart) {
      out.signed(wallMillis);
      out.whole(sinceStart);
    }
    return finish();
  }
}
