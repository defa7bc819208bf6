package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.EventTimeline;
import io.github.watermarks.internal.timeline.WindowState;

/** The snapshot of one window, as a tracker or a replica has it. */
public record WindowSnapshot<T, R>(WindowState<T, R> window, RestoredTypes types) {
  /** The contents are those at this time of the wall clock. */
  public static byte[] write(Plan<?, ?> plan, Codecs codecs, Contents contents, long wallMillis) {
    SnapshotWriter out = begin(plan, codecs, false);
    out.signed(wallMillis);
    out.contents(contents);
    return out.finish();
  }

  /** {@code present} is the origin of a tracker that would begin now. */
  public static <T, R> WindowSnapshot<T, R> read(
      byte[] snapshot, Plan<T, R> plan, Codecs codecs, Origin present) {
    SnapshotReader in = open(snapshot, plan, codecs);
    return in.readAll(
        () -> {
          checkBeginning(in, false);
          WindowState<T, R> window = plan.open(present);
          in.contents(window, present.start(), in.ageAt(present.clocks().wallMillis()));
          return new WindowSnapshot<>(window, in.types());
        });
  }

  /** Refuses a window that is so far ahead that it would ignore every real element. */
  public WindowSnapshot<T, R> withinMaxAhead() {
    for (EventTimeline<T, ?> term : window.eventTerms()) {
      if (term.isTooFarAhead()) {
        throw new Refusal(
            "ends at "
                + term.newest()
                + ", which is past this window's maxAhead; start empty instead");
      }
    }
    return this;
  }

  /** Writes what the snapshot of any tracker begins with. */
  public static SnapshotWriter begin(Plan<?, ?> plan, Codecs codecs, boolean keyed) {
    SnapshotWriter out = new SnapshotWriter(Envelope.SNAPSHOT, plan.terms(), codecs);
    out.flag(keyed);
    out.terms();
    return out;
  }

  public static SnapshotReader open(byte[] snapshot, Plan<?, ?> plan, Codecs codecs) {
    return new SnapshotReader(Envelope.SNAPSHOT, snapshot, "tracker", plan.terms(), codecs);
  }

  public static void checkBeginning(SnapshotReader in, boolean keyed) {
    if (in.flag() != keyed) {
      throw new Refusal(
          "is of a tracker " + (keyed ? "without" : "with") + " keys, unlike this one");
    }
    in.terms();
  }
}
