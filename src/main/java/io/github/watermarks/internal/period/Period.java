package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.snapshot.Contents;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One period, with a window for each key that has had an element in it. */
final class Period<K, T, R> {
  final PeriodGrid.Bounds bounds;

  /** How many of its keys have no later period open. */
  int lastOfKeys;

  /** The nanoseconds that it has lasted, which a rate is over. A step of the clock changes them. */
  long length;

  // In the order of their first elements. Most periods have just one, which then needs no map.
  private @Nullable K firstKey;
  private @Nullable WindowState<T, R> first;
  private @Nullable Map<K, WindowState<T, R>> others;

  Period(PeriodGrid.Bounds bounds) {
    this.bounds = bounds;
    this.length = Instants.nanosBetween(bounds.start(), bounds.end());
  }

  /**
   * What its windows take for {@code now} at some nanoseconds into it. Slices count from the epoch.
   */
  long stampAt(long nanos) {
    return Instants.wrappingNanos(bounds.start()) + nanos;
  }

  WindowState<T, R> newWindow(Plan<T, R> plan) {
    return plan.open(new Origin(stampAt(0), Origin.NO_CLOCK.clocks()));
  }

  boolean isEmpty() {
    return first == null;
  }

  @Nullable WindowState<T, R> windowOf(K key) {
    if (others != null) {
      WindowState<T, R> window = others.get(key);
      if (window != null) {
        return window;
      }
    }
    return key.equals(firstKey) ? first : null;
  }

  void put(K key, WindowState<T, R> window) {
    if (first == null) {
      firstKey = key;
      first = window;
    } else {
      others = others == null ? new LinkedHashMap<>() : others;
      others.put(key, window);
    }
  }

  void forEach(BiConsumer<K, WindowState<T, R>> action) {
    if (first != null) {
      action.accept(firstKey(), first);
    }
    if (others != null) {
      others.forEach(action);
    }
  }

  K firstKey() {
    return requireNonNull(firstKey);
  }

  /** For a period that has closed. It may throw. */
  @Nullable R firstResult() {
    WindowState<T, R> window = requireNonNull(first);
    try {
      window.advance(stampAt(length));
      return window.result();
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, firstKey());
    }
  }

  void removeFirst() {
    firstKey = null;
    first = null;
    if (others != null && !others.isEmpty()) {
      firstKey = others.keySet().iterator().next();
      first = others.remove(firstKey);
    }
  }

  void save(SnapshotWriter out) {
    out.instant(bounds.start());
    out.whole(length);
    forEach(
        (key, window) -> {
          out.flag(true);
          out.object(key);
          out.contents(Contents.of(window));
        });
    out.flag(false);
  }

  static <K, T, R> Period<K, T, R> read(SnapshotReader in, PeriodRules<T, R> rules) {
    Period<K, T, R> period = new Period<>(rules.grid().around(in.instant()));
    period.length = in.whole(0, NEVER);
    while (in.flag()) {
      K key = in.typedObject();
      in.require(period.windowOf(key) == null, "each key once");
      WindowState<T, R> window = period.newWindow(rules.plan());
      in.contents(window, 0, 0);
      period.put(key, window);
    }
    in.require(!period.isEmpty(), "a window in each period");
    return period;
  }
}
