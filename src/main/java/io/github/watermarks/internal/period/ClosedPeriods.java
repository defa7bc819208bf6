package io.github.watermarks.internal.period;

import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.time.PeriodGrid;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The periods that wait to be emitted, in order. A run of empty ones is one entry. */
final class ClosedPeriods<K, T, R> {
  /** A period with windows, or else empty periods from one boundary to another. */
  private static final class Entry<K, T, R> {
    final @Nullable Period<K, T, R> period;
    Instant from;
    Instant to;

    Entry(@Nullable Period<K, T, R> period, Instant from, Instant to) {
      this.period = period;
      this.from = from;
      this.to = to;
    }
  }

  private final PeriodGrid grid;
  private final ShrinkRule shrinking = new ShrinkRule();
  private ArrayDeque<Entry<K, T, R>> entries = new ArrayDeque<>();

  ClosedPeriods(PeriodGrid grid) {
    this.grid = grid;
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  void add(Period<K, T, R> period) {
    entries.add(new Entry<>(period, period.bounds.start(), period.bounds.end()));
  }

  void addEmpty(Instant from, Instant to) {
    Entry<K, T, R> last = entries.peekLast();
    if (last != null && last.period == null && last.to.equals(from)) {
      last.to = to;
    } else {
      entries.add(new Entry<>(null, from, to));
    }
  }

  /** The period whose first window, if it has any, comes next. */
  Period<K, T, R> first() {
    Entry<K, T, R> first = entries.element();
    return first.period == null ? new Period<>(grid.around(first.from)) : first.period;
  }

  void removeFirst() {
    Entry<K, T, R> first = entries.element();
    if (first.period == null) {
      first.from = grid.around(first.from).end();
    } else {
      first.period.removeFirst();
    }
    if (first.period == null ? !first.from.isBefore(first.to) : first.period.isEmpty()) {
      entries.remove();
      if (shrinking.isDueAt(entries.size())) {
        entries = new ArrayDeque<>(entries);
      }
    }
  }

  /** Runs an action, and puts the periods that it adds in the order of their starts. */
  void inOrder(Runnable closing) {
    ArrayDeque<Entry<K, T, R>> earlier = entries;
    entries = new ArrayDeque<>();
    closing.run();
    entries.stream().sorted(Comparator.comparing(entry -> entry.from)).forEachOrdered(earlier::add);
    entries = earlier;
  }

  void save(SnapshotWriter out) {
    out.whole(entries.size());
    for (Entry<K, T, R> entry : entries) {
      out.flag(entry.period != null);
      if (entry.period == null) {
        out.instant(entry.from);
        out.instant(entry.to);
      } else {
        entry.period.save(out);
      }
    }
  }

  void load(SnapshotReader in, PeriodRules<T, R> rules) {
    for (long left = in.whole(0, Integer.MAX_VALUE); left > 0; left--) {
      if (in.flag()) {
        add(Period.read(in, rules));
      } else {
        Instant from = in.instant();
        Instant to = in.instant();
        in.require(rules.unfilled() != null && from.isBefore(to), "a run of empty periods");
        addEmpty(from, to);
      }
    }
  }
}
