package io.github.watermarks.internal.time;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How far event time has moved for keys that each have a clock of their own. It only tells
 * distances, so it does not matter whose clock is right.
 *
 * <p><strong>Design.</strong> It keeps the newest timestamps of 15 keys that were heard lately.
 *
 * <ul>
 *   <li>Their lower <em>median</em> ignores a minority of wrong clocks and backlogs.
 *   <li>The <em>lead</em> is the best guess at the present. It is at least the median, and follows
 *       a timestamp that is past it by at most a minute plus that key's <em>rhythm</em>, which is
 *       the shorter of its last two steps.
 *   <li>The <em>front</em> is a time that has surely been reached: the median or, if that is later,
 *       the lead less a minute for each other key. It moves on when most keys have died.
 *   <li>The <em>position</em> is how far the front has moved. A step longer than the slack may be a
 *       jump, so it counts only as far as the step before it, or the keys' usual rhythm.
 *   <li>A key is <em>anchored</em> at the lead and run on by the front, so it never overtakes.
 * </ul>
 *
 * <p>The front does not go back, since a backlog would then count twice. There are two exceptions,
 * which move no key: while the first 15 keys appear, and when a clock has been set back.
 */
public final class Pace {
  private static final int KEYS = 15;

  // Times are in microseconds from the epoch, which reach far enough for any wrong clock.
  private static final long MINUTE = 60_000_000;
  private static final long FARTHEST = Long.MAX_VALUE / 4;

  /**
   * A key that has been quiet this long leaves the 15, so that the dead do not outvote the living.
   */
  private static final long QUIET_NANOS = KEYS * MINUTE * 1000;

  private static final long LONGEST_STEP = NEVER / 8 / 1000;

  private final long slack;
  private final long[] ids = new long[KEYS];
  private final long[] times = new long[KEYS];
  private final long[] rhythms = new long[KEYS];
  private final long[] heardAt = new long[KEYS];
  private final long[] sorted = new long[KEYS];
  private int size;

  /** The place that a new key takes once there are 15. */
  private int oldest;

  /** How many have appeared, up to 15. */
  private int appeared;

  private long lead;
  private long front;
  private long lastStep;
  private long lastLongStep;

  /** In nanoseconds, like the next. */
  private long position;

  private long prunedAt;
  private @Nullable Instant start;

  /** The slack is the shorter of this span and a minute. */
  public Pace(long spanNanos) {
    this.slack = Math.min(spanNanos, 1000 * MINUTE);
  }

  /** How far a quiet key stays behind, in nanoseconds. */
  public long slack() {
    return slack;
  }

  /** In nanoseconds from some origin. */
  public long position() {
    return position;
  }

  /** The position that the lead stands for. */
  public long positionOfLead() {
    return position + 1000 * (lead - front);
  }

  /** How far keys can be run on, when no key at all has been heard for some nanoseconds. */
  public long reach(long silence) {
    return silence < slack ? position : positionOfLead() + Math.min(silence, NEVER / 8);
  }

  /** The silence after which the {@link #reach} is at a position that is still ahead. */
  public long silenceUntil(long wanted) {
    return Math.max(slack, wanted - positionOfLead());
  }

  /** The first timestamp, or the median if the first keys did not bear that out. */
  public @Nullable Instant start() {
    return start;
  }

  public Instant lead() {
    return instantOf(lead);
  }

  /**
   * Takes a key's newest timestamp, and returns the position that stands for it.
   *
   * @param rhythm the shorter of its last two steps, in nanoseconds
   * @param wentBack whether its clock has just been set back
   * @param reach has the wall clock, which is read only for a timestamp far past the lead
   */
  public long hear(long id, Instant newest, long rhythm, boolean wentBack, Reach reach) {
    long time = microsOf(newest);
    long usual = Math.min(rhythm / 1000, LONGEST_STEP);
    if (size == 0 || time - lead <= 10 * MINUTE || !isAheadAlone(newest, reach.wallClock())) {
      boolean isNew = put(id, time, usual) && appeared < KEYS;
      appeared += isNew ? 1 : 0;
      if (start == null) {
        start = newest;
        restartAt(time);
      } else if (wentBack
          ? lead - time > KEYS * MINUTE
          : isNew && size == appeared && size >= 3 && Math.abs(lead - time) > MINUTE) {
        restartAt(median());
      }
      follow(time, usual);
    }
    // The next long step of the front may stand for time that this key has been through already.
    boolean isOff = time > lead || time < front - MINUTE;
    return positionOfLead() + (isOff ? 1000 * Math.min(usual, lastLongStep) : 0);
  }

  private boolean isAheadAlone(Instant time, Instant wall) {
    return EventClock.isAhead(time, wall) && !EventClock.isAhead(lead(), wall);
  }

  private void restartAt(long time) {
    if (appeared < KEYS
        && position < QUIET_NANOS
        && Math.abs(time - microsOf(requireNonNull(start))) > 10 * MINUTE) {
      start = instantOf(time);
    }
    lead = time;
    front = time;
  }

  private void follow(long time, long rhythm) {
    long median = median();
    lead = Math.max(lead, median);
    if (time - lead <= MINUTE + rhythm) {
      lead = Math.max(lead, time);
    }
    long step = Math.max(median, lead - (size - 1) * MINUTE) - front;
    if (step > 0) {
      front += step;
      position += 1000 * counted(Math.min(step, LONGEST_STEP));
      if (position - prunedAt > 1000 * MINUTE) {
        prune();
      }
    }
  }

  private long counted(long step) {
    long before = lastStep;
    lastStep = step;
    if (1000 * step <= slack) {
      return step;
    }
    lastLongStep = step;
    long[] usual = Arrays.copyOf(rhythms, size);
    Arrays.sort(usual);
    return Math.min(step, Math.max(before, usual[(size - 1) / 2]));
  }

  private long median() {
    return sorted[(size - 1) / 2];
  }

  /** Returns whether the key has made the table grow. */
  private boolean put(long id, long time, long rhythm) {
    int place = 0;
    while (place < size && ids[place] != id) {
      place++;
    }
    boolean grows = place == size && size < KEYS;
    if (grows) {
      times[place] = Long.MAX_VALUE;
      sorted[size++] = Long.MAX_VALUE;
    } else if (place == KEYS) {
      place = oldest;
      oldest = oldest == KEYS - 1 ? 0 : oldest + 1;
    }
    replaceSorted(times[place], time);
    ids[place] = id;
    times[place] = time;
    rhythms[place] = rhythm;
    heardAt[place] = positionOfLead();
    return grows;
  }

  private void replaceSorted(long old, long time) {
    int i = 0;
    while (sorted[i] != old) {
      i++;
    }
    for (; i + 1 < size && sorted[i + 1] < time; i++) {
      sorted[i] = sorted[i + 1];
    }
    for (; i > 0 && sorted[i - 1] > time; i--) {
      sorted[i] = sorted[i - 1];
    }
    sorted[i] = time;
  }

  private void prune() {
    prunedAt = position;
    for (int i = size - 1; i >= 0 && size > 1; i--) {
      if (position - heardAt[i]
          > QUIET_NANOS + 2000 * rhythms[i] + 1000 * Math.min(lastLongStep, lastStep)) {
        replaceSorted(times[i], Long.MAX_VALUE);
        size--;
        ids[i] = ids[size];
        times[i] = times[size];
        rhythms[i] = rhythms[size];
        heardAt[i] = heardAt[size];
      }
    }
  }

  private static long microsOf(Instant time) {
    long limit = FARTHEST / 1_000_000;
    return Math.max(-limit, Math.min(time.getEpochSecond(), limit)) * 1_000_000
        + time.getNano() / 1000;
  }

  private static Instant instantOf(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}
