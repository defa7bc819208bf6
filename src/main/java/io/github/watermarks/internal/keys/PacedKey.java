package io.github.watermarks.internal.keys;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.store.Stamps;
import io.github.watermarks.internal.time.Pace;
import io.github.watermarks.internal.time.Reach;
import java.time.Instant;

/**
 * A key with a time of its own, which runs on at the {@link Pace} of the others while it is quiet.
 */
public abstract class PacedKey<K> extends ScheduledKey<K> {
  private static final long LONGEST_SLACK = 3_600_000_000_000L;

  /** The position of the pace that stands for its newest timestamp. */
  private long anchor;

  /** More than 0 once it has been seen to need a longer slack than the pace's own. */
  private long slack;

  /** Between its last two timestamps that differ, or -1 before it has been heard. */
  private long lastStep = -1;

  protected PacedKey(K name) {
    super(name);
  }

  /**
   * After an element that has moved its newest timestamp on by {@code step} nanoseconds, or not.
   */
  public final void heard(Pace pace, Instant newest, long step, boolean wentBack, Reach reach) {
    boolean isFirst = lastStep < 0;
    if (isFirst) {
      pace.beginsAnew(id);
    }
    long rhythm = step > 0 ? Math.max(0, Math.min(step, lastStep)) : 0;
    lastStep = wentBack || isFirst ? 0 : step > 0 ? step : lastStep;
    anchor =
        pace.hear(id, newest, isFirst ? LONGEST_SLACK : Math.max(0, step), rhythm, wentBack, reach);
  }

  /** Before it is {@link #heard} with an element that it should have been waited for. */
  public final void waitLonger(Pace pace) {
    slack = Math.max(slack, 2 * Math.min(pace.position() - anchor, LONGEST_SLACK / 2));
  }

  public final long anchor() {
    return anchor;
  }

  /** The position of the pace at which its time is some nanoseconds past its newest timestamp. */
  public final long positionAt(Pace pace, long nanos) {
    return Stamps.deadline(anchor + Math.max(slack, pace.slack()), nanos);
  }

  /** How far its time is past its newest timestamp at a position, or less than 0 if it is not. */
  public final long nanosAt(Pace pace, long position) {
    return position - positionAt(pace, 0);
  }

  /** Its anchor is written as the distance from a position. */
  public final void savePace(ContentsWriter out, long position) {
    savePace(out, position, 0);
  }

  /** And its last step as the difference from a likely one. */
  public final void savePace(ContentsWriter out, long position, long likelyStep) {
    out.signed(anchor - position);
    out.whole(slack);
    out.signed(lastStep - likelyStep);
  }

  public final void loadPace(ContentsReader in, long position) {
    loadPace(in, position, 0);
  }

  public final void loadPace(ContentsReader in, long position, long likelyStep) {
    anchor = position + in.signed(Long.MIN_VALUE, NEVER);
    slack = in.whole(0, LONGEST_SLACK);
    lastStep = likelyStep + in.signed(Long.MIN_VALUE, NEVER);
    in.require(lastStep >= -1, "a key's last step");
  }
}
