package io.github.watermarks.internal.time;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.stream.LongStream;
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
 *       the shorter of its last two steps. It also follows a key that has gone on alone for 15
 *       minutes.
 *   <li>The <em>front</em> is a time that has surely been reached: the median or, if that is later,
 *       the lead less a minute for each other key. It moves on when most keys have died.
 *   <li>The <em>position</em> is how far the front has moved. A long step past the lead may be a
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

  /**
   * For a key that is past the lead: how far it has gone since any key was heard that is not, and
   * its first step of that.
   */
  private final long[] aloneFor = new long[KEYS];

  private final long[] firstAlone = new long[KEYS];
  private boolean anyAlone;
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

  /** Writes what any way to work a pace out would have. */
  public void save(ContentsWriter out) {
    out.signed(position);
    out.optional(start);
  }

  public void load(ContentsReader in) {
    position = in.signed(Long.MIN_VALUE, NEVER);
    prunedAt = position;
    start = in.flag() ? in.instant() : null;
  }

  /** Writes what only this way has. Without that, it finds the pace anew from the next keys. */
  public void saveRecentKeys(ContentsWriter out) {
    LongStream.of(size, oldest, appeared, lead - front, lastStep, lastLongStep)
        .forEachOrdered(out::whole);
    out.signed(front);
    out.signed(position - prunedAt);
    for (int i = 0; i < size; i++) {
      LongStream.of(ids[i], times[i] - front, heardAt[i] - position).forEachOrdered(out::signed);
      LongStream.of(rhythms[i], aloneFor[i], firstAlone[i]).forEachOrdered(out::whole);
    }
  }

  public void loadRecentKeys(ContentsReader in) {
    size = (int) in.whole(0, start == null ? 0 : KEYS);
    oldest = (int) in.whole(0, KEYS - 1);
    appeared = (int) in.whole(0, KEYS);
    long lag = in.whole(0, KEYS * MINUTE);
    lastStep = in.whole(0, LONGEST_STEP);
    lastLongStep = in.whole(0, LONGEST_STEP);
    front = in.signed(-2 * FARTHEST, 2 * FARTHEST);
    lead = front + lag;
    prunedAt = position - in.signed(Long.MIN_VALUE, NEVER);
    for (int i = 0; i < size; i++) {
      ids[i] = in.signed(Long.MIN_VALUE, NEVER);
      times[i] = front + in.signed(-2 * FARTHEST, 2 * FARTHEST);
      heardAt[i] = position + in.signed(Long.MIN_VALUE, NEVER);
      rhythms[i] = in.whole(0, LONGEST_STEP);
      aloneFor[i] = in.whole(0, LONGEST_STEP);
      firstAlone[i] = in.whole(0, LONGEST_STEP);
      sorted[i] = times[i];
    }
    Arrays.sort(sorted, 0, size);
    anyAlone = true;
  }

  /**
   * Takes a key's newest timestamp, and returns the position that stands for it.
   *
   * @param step how far that has moved, in nanoseconds, or may have if it is the key's first
   * @param rhythm the shorter of its last two steps, in nanoseconds
   * @param wentBack whether its clock has just been set back
   * @param reach has the wall clock, which is read only for a timestamp far past the lead
   */
  public long hear(long id, Instant newest, long step, long rhythm, boolean wentBack, Reach reach) {
    long time = microsOf(newest);
    long usual = Math.min(rhythm / 1000, LONGEST_STEP);
    if (size > 0 && time - lead > 10 * MINUTE && isAheadAlone(newest, reach.wallClock())) {
      return positionOfLead();
    }
    int known = size;
    int place = put(id, time, usual);
    boolean isNew = size > known && appeared < KEYS;
    appeared += isNew ? 1 : 0;
    if (known == 0) {
      start = start == null ? newest : start;
      restartAt(time);
    } else if (wentBack && lead - time > KEYS * MINUTE) {
      restartAt(median());
    } else if (isNew && size >= 3) {
      correctFirstGuess(time);
    }
    long reached = lead;
    moveLead(place, time, Math.min(step / 1000, LONGEST_STEP));
    long alone = aloneFor[place];
    moveFront(reached);
    // The next long step of the front may stand for time that this key has been through already.
    if (time > lead) {
      return positionOfLead() + 1000 * Math.min(time - lead, alone + lastStep);
    }
    return positionOfLead() + (time < front - MINUTE ? 1000 * Math.min(usual, lastLongStep) : 0);
  }

  /** Before a key's first timestamp, since an earlier key may have had its id. */
  public void beginsAnew(long id) {
    for (int i = 0; i < size; i++) {
      aloneFor[i] = ids[i] == id ? 0 : aloneFor[i];
    }
  }

  private boolean isAheadAlone(Instant time, Instant wall) {
    return EventClock.isAhead(time, wall) && !EventClock.isAhead(lead(), wall);
  }

  /** One or two keys may have had the wrong clocks, which the next few can outvote. */
  private void correctFirstGuess(long time) {
    boolean isEarly = position < QUIET_NANOS;
    if (time < lead - MINUTE && median() < front - (isEarly ? 0 : KEYS * MINUTE)) {
      restartAt(median());
    }
    if (isEarly && median() > front + MINUTE) {
      front = median();
      lastStep = 0;
    }
    if (isEarly
        && Math.abs(median() - microsOf(requireNonNull(start)) - position / 1000) > 10 * MINUTE) {
      start = instantOf(median() - position / 1000);
    }
  }

  private void restartAt(long time) {
    lead = time;
    front = time;
  }

  private void moveLead(int place, long time, long step) {
    lead = Math.max(lead, median());
    boolean isPlausible = time - lead <= MINUTE + rhythms[place];
    if (isPlausible || aloneFor[place] - firstAlone[place] > KEYS * MINUTE) {
      lead = Math.max(lead, time);
    }
    if (time <= lead && anyAlone) {
      Arrays.fill(aloneFor, 0);
      anyAlone = false;
    }
    if (time > lead) {
      firstAlone[place] = aloneFor[place] == 0 ? step : firstAlone[place];
      aloneFor[place] = Math.min(aloneFor[place] + step, LONGEST_STEP);
      anyAlone = true;
    }
  }

  /** {@code reached} is the lead before this timestamp, up to which a step is no jump. */
  private void moveFront(long reached) {
    long next = Math.max(median(), lead - (size - 1) * MINUTE);
    if (next > front) {
      long sure = Math.max(front, Math.min(next, reached));
      position +=
          1000 * (sure - front + (next > sure ? counted(Math.min(next - sure, LONGEST_STEP)) : 0));
      front = next;
      if (position - prunedAt > 1000 * MINUTE) {
        prune();
      }
    }
  }

  private long usualRhythm() {
    long[] all = Arrays.copyOf(rhythms, size);
    Arrays.sort(all);
    return all[(size - 1) / 2];
  }

  private long counted(long step) {
    long before = lastStep;
    lastStep = step;
    if (1000 * step <= slack) {
      return step;
    }
    lastLongStep = step;
    return Math.min(step, Math.max(before, usualRhythm()));
  }

  private long median() {
    return sorted[(size - 1) / 2];
  }

  /** Returns its place. */
  private int put(long id, long time, long rhythm) {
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
    aloneFor[place] = ids[place] == id && !grows ? aloneFor[place] : 0;
    ids[place] = id;
    times[place] = time;
    rhythms[place] = rhythm;
    heardAt[place] = positionOfLead();
    return place;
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
        aloneFor[i] = 0;
        times[i] = times[size];
        rhythms[i] = rhythms[size];
        heardAt[i] = heardAt[size];
      }
    }
  }

  private static long microsOf(Instant time) {
    long limit = FARTHEST / 1_000_000 - 1;
    return Math.max(-limit, Math.min(time.getEpochSecond(), limit)) * 1_000_000
        + time.getNano() / 1000;
  }

  private static Instant instantOf(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}
