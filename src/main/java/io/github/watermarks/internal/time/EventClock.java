package io.github.watermarks.internal.time;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import java.time.Clock;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The newest timestamp of one window or key, and the one place that decides whether a timestamp is
 * believed. The rules are those of docs/clocks.md.
 *
 * <p>{@link #judge} may read the wall clock, and changes nothing. {@link #follow} carries a
 * judgement out and reads no clock, so a log of judgements gives the same state at any later time.
 */
public final class EventClock {
  /** A timestamp is <em>ahead</em> if it is more than this past the wall clock. */
  public static final long TEN_MINUTES = 600_000_000_000L;

  private static final long MINUTE = TEN_MINUTES / 10;
  private static final long DAY = 1440 * MINUTE;
  private static final long YEAR = 366 * DAY;
  private static final int AHEAD_IN_A_ROW = 10;
  private static final int LATE_TO_END_A_TRIAL = 3;
  private static final int LATE_TO_GO_BACK = 10;

  /** Before any instant, by more than any span. */
  private static final long NO_SECOND = 2 * Instant.MIN.getEpochSecond();

  /** The elements in a row that were ignored for the same kind of reason. */
  private static final class Run {
    int ahead;

    /** The late ones at the end of the run whose timestamps rise. */
    int rising;

    Instant lastLate = Instant.MIN;

    /** The same for those in time that has not been seen. Jitter does not count, nor break this. */
    int unseen;

    Instant firstUnseen = Instant.MIN;
  }

  private record Gap(Instant after, Instant before) {}

  private long second = NO_SECOND;
  private int nano;
  private boolean isOnTrial;
  private @Nullable Run run;

  /** What the last leap of more than ten minutes skipped. */
  private @Nullable Gap gap;

  public boolean hasBegun() {
    return second != NO_SECOND;
  }

  /** For a clock that has begun. */
  public Instant newest() {
    return Instant.ofEpochSecond(second, nano);
  }

  /** Whether the newest timestamp is a leap that no other element has confirmed. */
  public boolean isOnTrial() {
    return isOnTrial;
  }

  /** How far a time is past the newest timestamp, in nanoseconds that saturate. */
  public long nanosTo(Instant time) {
    return Instants.nanos(time.getEpochSecond() - second, time.getNano() - nano);
  }

  /**
   * Whether nothing is in doubt. If there is no {@code maxAhead} either, an element that is not
   * late and no leap, and at most ten minutes past the newest, needs only {@link #moveTo}.
   */
  public boolean isSettled() {
    return !isOnTrial && run == null;
  }

  /** For a time that is past the newest. */
  public void moveTo(long epochSecond, int nanoOfSecond) {
    second = epochSecond;
    nano = nanoOfSecond;
  }

  public Judgement judge(Instant time, boolean isLate, Reach reach) {
    boolean hasLimits = !reach.timestamps().limits().isEmpty();
    if (hasLimits && isPastLimit(time, reach)) {
      return isLate ? Judgement.LATE : Judgement.FAR_AHEAD;
    }
    if (!hasBegun()) {
      return Judgement.TAKEN;
    }
    if (isLate) {
      return (!hasLimits && isCorrection(time, reach.wallClock())) || endsRun(time, reach)
          ? Judgement.AFRESH
          : Judgement.LATE;
    }
    if (hasLimits || nanosTo(time) <= TEN_MINUTES) {
      return Judgement.TAKEN;
    }
    Instant wall = reach.wallClock();
    if (!isAhead(time, wall) || isAhead(newest(), wall)) {
      return Judgement.TAKEN;
    }
    if (Instants.nanosBetween(wall, time) >= DAY) {
      return Judgement.FAR_AHEAD;
    }
    return run != null && run.ahead >= AHEAD_IN_A_ROW - 1 ? Judgement.TAKEN : Judgement.AHEAD;
  }

  public void follow(Instant time, Judgement judgement, Reach reach) {
    switch (judgement) {
      case TAKEN -> take(time, reach);
      case AFRESH -> {
        clear();
        take(time, reach);
      }
      case LATE -> run = withLate(time);
      case AHEAD -> {
        int before = run == null ? 0 : run.ahead;
        run = new Run();
        run.ahead = Math.min(before + 1, AHEAD_IN_A_ROW);
      }
      case EXPIRED, FAR_AHEAD -> run = null;
    }
  }

  public void clear() {
    moveTo(NO_SECOND, 0);
    isOnTrial = false;
    run = null;
    gap = null;
  }

  public static boolean isAhead(Instant time, Instant wall) {
    return Instants.nanosBetween(wall, time) > TEN_MINUTES;
  }

  /** Whether a time is later than a {@code maxAhead} allows by now. */
  public static boolean isPastLimit(Instant time, Reach reach) {
    for (Timestamps.MaxAhead limit : reach.timestamps().limits()) {
      Clock clock = limit.clock();
      Instant wall = clock == null ? reach.wallClock() : clock.instant();
      if (Instants.between(wall, time).compareTo(limit.ahead()) > 0) {
        return true;
      }
    }
    return false;
  }

  public void save(ContentsWriter out) {
    out.whole(
        (hasBegun() ? 1 : 0) | (isOnTrial ? 2 : 0) | (gap != null ? 4 : 0) | (run != null ? 8 : 0));
    if (hasBegun()) {
      out.instant(newest());
    }
    if (gap != null) {
      out.instant(gap.after());
      out.instant(gap.before());
    }
    if (run != null) {
      out.whole(run.ahead);
      out.whole(run.rising);
      out.instant(run.lastLate);
      out.whole(run.unseen);
      out.instant(run.firstUnseen);
    }
  }

  /** Fills a new clock. */
  public void load(ContentsReader in) {
    long parts = in.whole(0, 15);
    in.require((parts & 1) != 0 || (parts & 6) == 0, "a timestamp for a leap");
    if ((parts & 1) != 0) {
      Instant newest = in.instant();
      moveTo(newest.getEpochSecond(), newest.getNano());
    }
    isOnTrial = (parts & 2) != 0;
    gap = (parts & 4) == 0 ? null : new Gap(in.instant(), in.instant());
    if ((parts & 8) != 0) {
      run = new Run();
      run.ahead = (int) in.whole(0, AHEAD_IN_A_ROW);
      run.rising = (int) in.whole(0, LATE_TO_END_A_TRIAL);
      run.lastLate = in.instant();
      run.unseen = (int) in.whole(0, LATE_TO_GO_BACK);
      run.firstUnseen = in.instant();
    }
  }

  private void take(Instant time, Reach reach) {
    long step = nanosTo(time);
    isOnTrial =
        !hasBegun()
            || (step >= Math.min(reach.spanNanos(), TEN_MINUTES) && reach.hasLeft(newest(), time));
    if (isOnTrial && hasBegun() && step > TEN_MINUTES) {
      gap = new Gap(newest(), time);
    }
    run = null;
    if (step > 0) {
      moveTo(time.getEpochSecond(), time.getNano());
    }
  }

  private boolean isCorrection(Instant time, Instant wall) {
    return isAhead(newest(), wall) && !isAhead(time, wall);
  }

  private boolean endsRun(Instant time, Reach reach) {
    Run next = withLate(time);
    return (isOnTrial && next.rising >= LATE_TO_END_A_TRIAL)
        || (next.unseen >= LATE_TO_GO_BACK && reach.hasLeft(next.firstUnseen, time));
  }

  /**
   * The run as it would be after a late element. An equal timestamp neither counts nor breaks it.
   */
  private Run withLate(Instant time) {
    Run old = run == null ? new Run() : run;
    long step = Instants.nanosBetween(old.lastLate, time);
    int rise = step > 0 ? 1 : 0;
    Run next = new Run();
    next.lastLate = time;
    next.rising = step < 0 ? 1 : Math.min(old.rising + rise, LATE_TO_END_A_TRIAL);
    if (isUnseen(time)) {
      boolean goesOn = old.unseen > 0 && step >= -MINUTE;
      next.unseen = goesOn ? Math.min(old.unseen + rise, LATE_TO_GO_BACK) : 1;
      next.firstUnseen = goesOn ? old.firstUnseen : time;
    }
    return next;
  }

  private boolean isUnseen(Instant time) {
    return nanosTo(time) < -YEAR
        || (gap != null && time.isAfter(gap.after()) && time.isBefore(gap.before()));
  }
}
