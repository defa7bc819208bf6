package io.github.watermarks.internal.alarm;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One alarm. A verdict or a time goes in, and the next state comes out. It reads no clock.
 *
 * <p>It is firing or clear. It <em>waits</em> while the verdicts call for the other, and changes
 * once they have done so for the rule's time without a break. While it is <em>blind</em>, with no
 * verdict, a wait neither breaks nor ends. After a day of that it lapses.
 *
 * @param since the date of the wait's start, or null if there is no wait
 */
record AlarmState(
    boolean isFiring, @Nullable Instant since, long waitStart, boolean isBlind, long blindSince) {
  // Most keys are in one of these two, and so need no memory for it.
  static final AlarmState CLEAR = new AlarmState(false, null, 0, false, 0);
  private static final AlarmState FIRING = new AlarmState(true, null, 0, false, 0);

  private static final long LAPSE_NANOS = 86_400_000_000_000L;

  boolean isWaiting() {
    return since != null;
  }

  /** Whether it is as good as a new one. */
  boolean isAtRest() {
    return !isFiring && !isWaiting();
  }

  /** When the wait ends or lapses. */
  long deadline(Rule<?> rule) {
    return isBlind
        ? blindSince + LAPSE_NANOS
        : waitStart + (isFiring ? rule.clearingAfter() : rule.firingAfter());
  }

  boolean isDue(Rule<?> rule, long now) {
    return isWaiting() && !isAfter(deadline(rule), now);
  }

  /** Whether a verdict changes nothing, and so needs no time. */
  boolean keepsCourse(Verdict verdict) {
    if (verdict == Verdict.UNKNOWN) {
      return isBlind || !isWaiting();
    }
    return isWaiting() ? !isBlind && callsForChange(verdict) : !callsForChange(verdict);
  }

  /**
   * After a verdict that has held since a time and date. A wait that is due has to be ended first.
   */
  AlarmState on(Verdict verdict, long time, Instant date) {
    if (keepsCourse(verdict)) {
      return this;
    }
    if (verdict == Verdict.UNKNOWN) {
      return new AlarmState(isFiring, since, waitStart, true, time);
    }
    if (!callsForChange(verdict)) {
      return settled(isFiring);
    }
    return isWaiting()
        ? new AlarmState(isFiring, since, waitStart, false, 0)
        : new AlarmState(isFiring, date, time, false, 0);
  }

  /** The change at the end of a wait that is due, or null if that has only lapsed. */
  <V> @Nullable AlarmEvent<V> eventAt(Instant at, @Nullable V value) {
    return isBlind
        ? null
        : new AlarmEvent<>(!isFiring, requireNonNull(since), at, Optional.ofNullable(value));
  }

  AlarmState afterWait() {
    return settled(isBlind == isFiring);
  }

  /** With some nanoseconds left out of its wait. */
  AlarmState postponed(long nanos) {
    return isWaiting()
        ? new AlarmState(isFiring, since, waitStart + nanos, isBlind, blindSince + nanos)
        : this;
  }

  void save(ContentsWriter out, long reference) {
    out.whole((isFiring ? 1 : 0) | (since != null ? 2 : 0) | (isBlind ? 4 : 0));
    if (since != null) {
      out.instant(since);
      out.signed(waitStart - reference);
    }
    if (isBlind) {
      out.signed(blindSince - reference);
    }
  }

  static AlarmState read(ContentsReader in, long reference) {
    long flags = in.whole(0, 7);
    boolean isFiring = (flags & 1) != 0;
    boolean isBlind = (flags & 4) != 0;
    if ((flags & 2) == 0) {
      in.require(!isBlind, "a wait");
      return settled(isFiring);
    }
    return new AlarmState(
        isFiring,
        in.instant(),
        reference + in.offset(),
        isBlind,
        isBlind ? reference + in.offset() : 0);
  }

  private static AlarmState settled(boolean isFiring) {
    return isFiring ? FIRING : CLEAR;
  }

  private boolean callsForChange(Verdict verdict) {
    return verdict == (isFiring ? Verdict.CLEARS : Verdict.FIRES);
  }
}
