package io.github.watermarks.internal.alarm;

import io.github.watermarks.internal.store.Stamps;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One alarm. Verdicts and times go in, and changes and a deadline come out. It reads no clock.
 *
 * <p>It is firing or clear. It <em>waits</em> while the verdicts call for the other, and changes
 * once they have done so for the rule's time without a break.
 */
final class AlarmState<V> {
  private boolean firing;
  private boolean waiting;
  private long deadline;
  private long since;
  private Optional<V> latest = Optional.empty();

  /** Whether it is as good as a new one. */
  boolean isAtRest() {
    return !firing && !waiting;
  }

  boolean isWaiting() {
    return waiting;
  }

  /** When the wait is over, on the monotonic clock. */
  long deadline() {
    return deadline;
  }

  /**
   * Takes a value that neither starts nor breaks a wait, and so needs no time, or returns false.
   */
  boolean keepsCourse(Verdict verdict, Optional<V> value) {
    if (callsForChange(verdict) != waiting) {
      return false;
    }
    latest = value;
    return true;
  }

  /** Takes any value. {@link #onTime} comes before this, and after it. */
  void onValue(Rule<?> rule, Verdict verdict, Optional<V> value, long now, long wallMillis) {
    if (callsForChange(verdict) && !waiting) {
      deadline = Stamps.deadline(now, firing ? rule.clearingAfter() : rule.firingAfter());
      since = wallMillis;
    }
    waiting = callsForChange(verdict);
    latest = value;
  }

  /** Changes, if the wait is over. */
  @Nullable Change<V> onTime(long now, long wallMillis) {
    if (!waiting || Stamps.isAfter(deadline, now)) {
      return null;
    }
    waiting = false;
    firing = !firing;
    return new Change<>(firing, since, wallMillis, latest);
  }

  private boolean callsForChange(Verdict verdict) {
    return verdict == (firing ? Verdict.CLEARS : Verdict.FIRES);
  }
}
