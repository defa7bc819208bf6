package io.github.watermarks.internal.period;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.timeline.WindowState;
import java.time.Instant;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The open periods of one line of time, which close in order. */
class OpenPeriods<K, T, R> {
  final Tumbler<T, K, R, ?> owner;
  final Emitted emitted = new Emitted();

  private @Nullable Period<K, T, R> oldest;

  /** All but the oldest, by their starts. Null if there are none, as there mostly are not. */
  private @Nullable TreeMap<Instant, Period<K, T, R>> newer;

  OpenPeriods(Tumbler<T, K, R, ?> owner) {
    this.owner = owner;
  }

  final @Nullable Period<K, T, R> oldest() {
    return oldest;
  }

  final int size() {
    return (oldest == null ? 0 : 1) + (newer == null ? 0 : newer.size());
  }

  /** The one after an open period. */
  final @Nullable Period<K, T, R> after(Period<K, T, R> period) {
    var next = newer == null ? null : newer.higherEntry(period.bounds.start());
    return next == null ? null : next.getValue();
  }

  /** An open period, or else an empty one that is not open yet. */
  final Period<K, T, R> periodOf(PeriodGrid.Bounds bounds) {
    Period<K, T, R> open =
        oldest != null && oldest.bounds.start().equals(bounds.start())
            ? oldest
            : newer == null ? null : newer.get(bounds.start());
    return open == null ? new Period<>(bounds) : open;
  }

  /**
   * Stores an element. If that throws, nothing has changed.
   *
   * @param closing the periods that end by then are about to close, and count towards no limit
   * @return the key's window if it is new in the period, which the caller has to {@link #admit}
   */
  final @Nullable WindowState<T, R> store(
      K key, T element, Period<K, T, R> period, long nanos, Instant closing) {
    WindowState<T, R> known = period.windowOf(key);
    WindowState<T, R> window = known == null ? period.newWindow(owner.rules.plan()) : known;
    window.store(element, period.stampAt(nanos));
    if (known != null || window.untilEmpty(0) <= 0) {
      return null;
    }
    long openThen = size() + (period.isEmpty() ? 1L : 0L);
    for (var each = oldest; each != null && isOver(each.bounds, closing); each = after(each)) {
      openThen--;
    }
    owner.rules.maxOpen().check(openThen);
    owner.checkRoom(key, closing);
    return window;
  }

  final void admit(K key, WindowState<T, R> window, Period<K, T, R> period) {
    if (period.isEmpty()) {
      open(period);
    }
    period.put(key, window);
    owner.admitted(key, period);
  }

  /** Closes the periods that end by this time. */
  final void closeUpTo(Instant time) {
    while (oldest != null && isOver(oldest.bounds, time)) {
      close(oldest);
    }
  }

  final void closeAll() {
    while (oldest != null) {
      close(oldest);
    }
  }

  void save(SnapshotWriter out) {
    emitted.save(out);
    out.whole(size());
    for (var each = oldest; each != null; each = after(each)) {
      each.save(out);
    }
  }

  void load(SnapshotReader in) {
    emitted.load(in);
    for (long left = in.whole(0, Integer.MAX_VALUE); left > 0; left--) {
      Period<K, T, R> period = Period.read(in, owner.rules);
      in.require(periodOf(period.bounds).isEmpty(), "each period once");
      owner.rules.maxOpen().check(size() + 1L);
      open(period);
      period.forEach((key, window) -> owner.admitted(key, period));
    }
  }

  /** Hears that a period is no longer open. */
  void removed(Period<K, T, R> period) {}

  /** Takes an open period out, which is then not emitted. */
  final void remove(Period<K, T, R> period) {
    if (newer == null) {
      oldest = null;
    } else {
      if (period == oldest) {
        oldest = requireNonNull(newer.pollFirstEntry()).getValue();
      } else {
        newer.remove(period.bounds.start());
      }
      newer = newer.isEmpty() ? null : newer;
    }
    removed(period);
    owner.removed(period);
  }

  /** The last period of all has no end. */
  static boolean isOver(PeriodGrid.Bounds period, Instant time) {
    return !period.end().isAfter(time) && !period.end().equals(Instant.MAX);
  }

  private void open(Period<K, T, R> period) {
    Period<K, T, R> later = period;
    if (oldest == null || period.bounds.start().isBefore(oldest.bounds.start())) {
      later = oldest;
      oldest = period;
    }
    if (later != null) {
      newer = newer == null ? new TreeMap<>() : newer;
      newer.put(later.bounds.start(), later);
    }
  }

  private void close(Period<K, T, R> period) {
    remove(period);
    owner.closed(period);
    emitted.add(period.bounds.start(), period.bounds.end(), owner::wallClock);
  }
}
