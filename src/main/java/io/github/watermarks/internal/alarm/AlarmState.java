package io.github.watermarks.internal.alarm;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One alarm. Verdicts and times go in, and changes and a deadline come out. It reads no clock.
 *
 * <p>It is firing or clear. It <em>waits</em> while the verdicts call for the other, and changes
 * once they have done so for the rule's time without a break. While it is <em>blind</em>, with no
 * verdict, a wait neither breaks nor ends. After a day of that it lapses.
 */
final class AlarmState {
  private static final long LAPSE_NANOS = 86_400_000_000_000L;

  private boolean firing;
  private boolean blind;

  /** The date of the wait's start, or null if there is no wait. */
  private @Nullable Instant since;

  private long waitStart;
  private long blindSince;

  boolean isFiring() {
    return firing;
  }

  boolean isWaiting() {
    return since != null;
  }

  /** Whether it is as good as a new one. */
  boolean isAtRest() {
    return !firing && !isWaiting();
  }

  /** When the wait ends or lapses. */
  long deadline(Rule<?> rule) {
    return blind
        ? blindSince + LAPSE_NANOS
        : waitStart + (firing ? rule.clearingAfter() : rule.firingAfter());
  }

  /** Whether a verdict changes nothing, and so needs no time. */
  boolean keepsCourse(Verdict verdict) {
    if (verdict == Verdict.UNKNOWN) {
      return blind || !isWaiting();
    }
    return isWaiting() ? !blind && callsForChange(verdict) : !callsForChange(verdict);
  }

  /**
   * Takes a verdict that has held since a time and date. {@link #onTime} comes before this, and
   * after it.
   */
  void onVerdict(Verdict verdict, long time, Instant date) {
    if (verdict == Verdict.UNKNOWN) {
      blindSince = blind ? blindSince : time;
      blind = isWaiting();
      return;
    }
    blind = false;
    if (!callsForChange(verdict)) {
      since = null;
    } else if (since == null) {
      since = date;
      waitStart = time;
    }
  }

  boolean isDue(Rule<?> rule, long now) {
    return isWaiting() && !isAfter(deadline(rule), now);
  }

  /** Ends a wait that {@link #isDue}, and returns the change, unless the wait has only lapsed. */
  <V> @Nullable AlarmEvent<V> onTime(Instant at, @Nullable V value) {
    Instant start = requireNonNull(since);
    since = null;
    if (blind) {
      blind = false;
      return null;
    }
    firing = !firing;
    return new AlarmEvent<>(firing, start, at, Optional.ofNullable(value));
  }

  private boolean callsForChange(Verdict verdict) {
    return verdict == (firing ? Verdict.CLEARS : Verdict.FIRES);
  }

  /** Leaves some nanoseconds out of its wait. */
  void postpone(long nanos) {
    waitStart += nanos;
    blindSince += nanos;
  }

  void save(SnapshotWriter out, long reference) {
    out.whole((firing ? 1 : 0) | (since != null ? 2 : 0) | (blind ? 4 : 0));
    if (since != null) {
      out.instant(since);
      out.signed(waitStart - reference);
    }
    if (blind) {
      out.signed(blindSince - reference);
    }
  }

  void load(SnapshotReader in, long reference) {
    long flags = in.whole(0, 7);
    firing = (flags & 1) != 0;
    blind = (flags & 4) != 0;
    since = (flags & 2) == 0 ? null : in.instant();
    in.require(since != null || !blind, "a wait");
    waitStart = since == null ? 0 : reference + in.offset();
    blindSince = blind ? reference + in.offset() : 0;
  }
}
