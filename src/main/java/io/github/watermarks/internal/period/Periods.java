package io.github.watermarks.internal.period;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.timeline.WindowState;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The periods of one subscription: the open ones, and the closed ones that wait to be emitted.
 *
 * <p>The <em>present</em> is the latest of the timestamps and clock readings so far. It only moves
 * back in a {@linkplain #restartAt restart}, and a period closes when it reaches the period's end
 * plus the grace.
 */
public final class Periods<K, T, R> {

  private final PeriodRules<T> rules;
  private final Function<? super T, ? extends K> keyOf;
  private final Plan<T, R> plan;

  private final TreeMap<Instant, Period<K, T, R>> open = new TreeMap<>();
  private final ClosedPeriods<K, T, R> closed;

  /** Each key that has an open period, with the latest of them. */
  private Map<K, Period<K, T, R>> keys = new HashMap<>();

  private final ShrinkRule shrinking = new ShrinkRule();

  /** The open period that took the last element, and so most likely takes the next. */
  private @Nullable Period<K, T, R> recent;

  private @Nullable Period<K, T, R> oldest;
  private Instant present = Instant.MIN;

  /** The latest time of an element. */
  private Instant newest = Instant.MIN;

  /** The period that the clock was last set in. It holds no windows. */
  private @Nullable Period<K, T, R> stretched;

  /** {@code plan} is that of the statistic over one period. */
  public Periods(PeriodRules<T> rules, Function<? super T, ? extends K> keyOf, Plan<T, R> plan) {
    this.rules = rules;
    this.keyOf = keyOf;
    this.plan = plan;
    this.closed = new ClosedPeriods<>(rules.grid);
  }

  /** Returns false if the element is ignored. One that fails changes nothing. */
  public boolean add(T element) {
    K key = requireNonNull(keyOf.apply(element), "the key function returned null");
    Instant time = rules.timeOf(element, present);
    Period<K, T, R> period = periodOf(time);
    if (period.isClosedAt(present) || rules.isTooFarAhead(time)) {
      return false;
    }
    PeriodGrid.Bounds next = closed.next();
    if (next != null && !period.includes(present) && rules.isFarApart(present, time)) {
      throw rules.maxGap.exceeded().get();
    }
    WindowState<T, R> known = period.windows.get(key);
    WindowState<T, R> window = known == null ? plan.open(period.origin) : known;
    window.store(element, period.nanosOf(time));
    if (known == null && window.untilEmpty(0) > 0) {
      checkLimits(key, period, time);
      admit(key, window, period);
    }
    if (rules.emitsEmpty() && (next == null || period.start.isBefore(next.start()))) {
      closed.coverFrom(time);
    }
    if (time.isAfter(newest)) {
      newest = time;
      advanceTo(time);
    }
    return true;
  }

  /** Moves the present on, and closes the periods that are due. */
  void advanceTo(Instant time) {
    if (time.isAfter(present)) {
      if (closed.next() != null
          && !present.equals(Instant.MIN)
          && rules.isFarApart(present, time)) {
        // Only a clock gets here. Its jump must not bring a flood.
        restartAt(time);
      }
      present = time;
      while (oldest != null && oldest.isClosedAt(present)) {
        close(oldest);
      }
      if (rules.emitsEmpty()) {
        closeEmpty();
      }
    }
  }

  /** Closes all periods, and goes on from another time. */
  void restartAt(Instant time) {
    boolean covered = closed.next() != null;
    closeAll();
    closed.coverFrom(covered ? time : null);
    present = time;
    newest = Instant.MIN;
    stretched = null;
  }

  /** Notes that the current period lasts longer by this much, or less if it is negative. */
  void stretch(long nanos) {
    if (stretched == null || !stretched.includes(present)) {
      stretched = rules.periodOf(present);
    }
    stretched.stretch += nanos;
  }

  Instant present() {
    return present;
  }

  Instant newest() {
    return newest;
  }

  Duration grace() {
    return rules.grace;
  }

  PeriodGrid.Bounds current() {
    return rules.grid.around(present);
  }

  /** Empty periods close up to and with the present one. */
  public void closeAll() {
    while (oldest != null) {
      close(oldest);
    }
    if (closed.next() != null) {
      closed.fillUpTo(current().end());
    }
  }

  /** When the next period closes, if one is open. */
  public @Nullable Instant nextClosing() {
    PeriodGrid.Bounds next = closed.next();
    if (next != null) {
      return Instants.plus(next.end(), rules.grace);
    }
    return oldest == null ? null : oldest.closesAt;
  }

  public boolean hasClosed() {
    return !closed.isEmpty();
  }

  /** Takes out the next window of the closed periods, in their order. */
  public @Nullable ClosedWindow<K, R> pollClosed() {
    return closed.poll();
  }

  private void closeEmpty() {
    Instant closing = nextClosing();
    if (closed.next() == null) {
      closed.coverFrom(rules.goesByArrival() ? present : null);
    } else if (closing != null && !present.isBefore(closing) && !closing.equals(Instant.MAX)) {
      closed.fillUpTo(rules.grid.around(present.minus(rules.grace)).start());
    }
  }

  /** An open period, or else an empty one. */
  private Period<K, T, R> periodOf(Instant time) {
    if (recent == null || !recent.includes(time)) {
      var candidate = open.floorEntry(time);
      if (candidate == null || !candidate.getValue().includes(time)) {
        return rules.periodOf(time);
      }
      recent = candidate.getValue();
    }
    return recent;
  }

  /** The periods that this very element closes do not count, nor do the keys that end with them. */
  private void checkLimits(K key, Period<K, T, R> period, Instant time) {
    Period<K, T, R> latest = keys.get(key);
    long keysThen = keys.size() + (latest == null || latest.isClosedAt(time) ? 1L : 0L);
    long openThen = open.size() + (period.windows.isEmpty() ? 1L : 0L);
    for (Period<K, T, R> closing : open.values()) {
      if (!closing.isClosedAt(time)) {
        break;
      }
      keysThen -= closing.lastOfKeys;
      openThen--;
    }
    rules.maxKeys.check(keysThen);
    rules.maxOpen.check(openThen);
  }

  private void admit(K key, WindowState<T, R> window, Period<K, T, R> period) {
    if (period.windows.isEmpty()) {
      open.put(period.start, period);
      oldest = open.firstEntry().getValue();
    }
    period.windows.put(key, window);
    Period<K, T, R> latest = keys.get(key);
    if (latest == null || latest.start.isBefore(period.start)) {
      keys.put(key, period);
      period.lastOfKeys++;
      if (latest != null) {
        latest.lastOfKeys--;
      }
    }
  }

  private void close(Period<K, T, R> period) {
    open.remove(period.start);
    oldest = open.isEmpty() ? null : open.firstEntry().getValue();
    recent = null;
    if (stretched != null && stretched.start.equals(period.start)) {
      period.stretch = stretched.stretch;
    }
    closed.add(period);
    for (K key : period.windows.keySet()) {
      if (keys.remove(key, period) && shrinking.isDueAt(keys.size())) {
        keys = new HashMap<>(keys);
      }
    }
  }
}
