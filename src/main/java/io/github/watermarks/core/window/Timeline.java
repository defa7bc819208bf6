package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs any {@link StatisticState} over one kind of window. A subclass gives each element a stamp
 * (its number, its arrival or its timestamp), and keeps the horizon, at and before which stamps are
 * out.
 */
abstract class Timeline<T, R> implements WindowState<T, R>, TermState<T>, Times {

  /** A result that drifts is refreshed this many times in a span. */
  static final int REFRESHES = 60;

  final WindowSpec<?> window;
  final StatisticState<T, R> statistic;

  /** Null if any element is enough, or if the subclass can simply count. */
  final @Nullable Arrivals arrivals;

  /** Whether the element last prepared enters the figures. */
  boolean counts;

  private @Nullable UnaryOperator<Object> copier;

  Timeline(WindowSpec<?> window, StatisticState<T, R> statistic, @Nullable Arrivals arrivals) {
    this.window = window;
    this.statistic = statistic;
    this.arrivals = arrivals;
    statistic.runOn(this);
  }

  /** The horizon as of the last commit or advance. */
  abstract long horizon();

  @Override
  public long end() {
    return horizon() + window.span;
  }

  boolean hasMinCount() {
    return arrivals == null || arrivals.areEnough();
  }

  /** Commits the prepared element, once the subclass has moved on to it. */
  final boolean enter(T element, long stamp, long horizon) {
    if (!counts) {
      expire(horizon);
      return false;
    }
    if (arrivals != null) {
      arrivals.expire(horizon);
      arrivals.add(stamp);
    }
    return statistic.commit(element, stamp, horizon) && hasMinCount();
  }

  final void expire(long horizon) {
    statistic.expire(horizon);
    if (arrivals != null) {
      arrivals.expire(horizon);
    }
  }

  /** How far the horizon has to move until the result may change, or {@code NEVER}. */
  final long toNextChange() {
    long distance = statistic.oldestAfter(horizon());
    if (arrivals != null) {
      distance = Math.min(distance, arrivals.oldestAfter(horizon()));
    }
    return statistic.drifts(horizon())
        ? Math.min(distance, Math.max(1, window.span / REFRESHES))
        : distance;
  }

  final void saveEntries(ContentsWriter out) {
    if (arrivals == null) {
      out.whole(0);
    } else {
      arrivals.save(out, horizon());
    }
    statistic.save(out, horizon());
  }

  /** Returns how many elements the window is known to have held. */
  final long loadEntries(ContentsReader in, long savedHorizon, long reach) {
    SavedEntries saved = new SavedEntries(in, savedHorizon, reach, horizon(), arrivals);
    saved.read(true, stamp -> in.whole(1, Integer.MAX_VALUE));
    if (window.kind().holdsLatest()) {
      saved.stopCounting();
    }
    statistic.load(saved);
    expire(horizon());
    return saved.mostElements();
  }

  @Override
  public final @Nullable R result() {
    R result = hasMinCount() ? statistic.result(horizon()) : null;
    return copier == null || result == null ? result : statistic.copy(result, copier);
  }

  @Override
  public final void copyResultsWith(UnaryOperator<Object> copier) {
    this.copier = copier;
  }

  @Override
  public void advance(long now) {}

  @Override
  public long untilChange(long now) {
    return NEVER;
  }

  @Override
  public final List<TermState<T>> terms() {
    return List.of(this);
  }

  @Override
  public Outcome outcome() {
    return Outcome.TAKEN;
  }

  @Override
  public void replay(T element, Outcome outcome) {
    store(element, 0);
  }
}
