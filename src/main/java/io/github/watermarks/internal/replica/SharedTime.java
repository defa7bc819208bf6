package io.github.watermarks.internal.replica;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.running.OwnTime;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.Instants;
import org.jspecify.annotations.Nullable;

/** The pace and the silence that the keys of one task share. Only its owner moves its clock. */
public final class SharedTime {

  private final OwnTime time;
  private final Clocks.Manual clock;

  // As it was last saved.
  private OwnTime.@Nullable Lead savedLead;
  private long savedSilence;

  /**
   * What has to pass after a restore until the silence goes on, since a backlog may be on its way.
   */
  private long grace;

  SharedTime(OwnTime time, Clocks.Manual clock) {
    this.time = time;
    this.clock = clock;
  }

  public long reach() {
    return time.reach();
  }

  public void pass(long nanos) {
    grace = time.silence() == 0 ? 0 : grace;
    long held = Math.min(grace, nanos);
    grace -= held;
    clock.pass(Math.min(nanos - held, NEVER / 8));
  }

  /** After a restore, the pace makes up a step of up to a slack. So half of one may be lost. */
  public boolean hasMoved() {
    OwnTime.Lead lead = time.lead();
    if (lead == null || savedLead == null) {
      return lead != null;
    }
    long little = time.slack() / 2;
    long silence = time.silence();
    return silence < savedSilence
        || silence - savedSilence > little
        || Math.abs(lead.position() - savedLead.position()) > little
        || Math.abs(Instants.nanosBetween(savedLead.date(), lead.date())) > little;
  }

  void save(SnapshotWriter out) {
    time.save(out);
    savedLead = time.lead();
    savedSilence = time.silence();
  }

  void load(SnapshotReader in) {
    time.load(in);
    savedLead = time.lead();
    savedSilence = time.silence();
    grace = Math.min(savedSilence, time.slack());
  }
}
