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
abstract class Timeline<T, R> implements WindowState<T, R>, TermState<T> {

  /** A result that drifts is refreshed this many times in a span. */
  private static final int REFRESHES = 60;

  final WindowSpec<?> window;
  final StatisticState<T, R> statistic;

  /** Null if any element is enough, or if the subclass can simply count. */
  final @Nullable Quorum quorum;

  /** Whether the element last prepared enters the figures. */
  boolean counts;

  private @Nullable UnaryOperator<Object> copier;

  Timeline(WindowSpec<?> window, StatisticState<T, R> statistic, @Nullable Quorum quorum) {
    this.window = window;
    this.statistic = statistic;
    this.quorum = quorum;
  }

  /** The horizon as of the last commit or advance. */
  abstract long horizon();

  boolean hasQuorum() {
    return quorum == null || quorum.isMet();
  }

  /** Commits the prepared element, once the subclass has moved on to it. */
  final boolean enter(T element, long stamp, long horizon) {
    if (!counts) {
      expire(horizon);
      return false;
    }
    if (quorum != null) {
      quorum.expire(horizon);
      quorum.add(stamp);
    }
    return statistic.commit(element, stamp, horizon) && hasQuorum();
  }

  final void expire(long horizon) {
    statistic.expire(horizon);
    if (quorum != null) {
      quorum.expire(horizon);
    }
  }

  /** How far the horizon has to move until the result may change, or {@code NEVER}. */
  final long toNextChange() {
    long distance = statistic.oldestAfter(horizon());
    if (quorum != null) {
      distance = Math.min(distance, quorum.oldestAfter(horizon()));
    }
    return statistic.drifts(horizon())
        ? Math.min(distance, Math.max(1, window.span / REFRESHES))
        : distance;
  }

  final void saveEntries(ContentsWriter out) {
    if (quorum == null) {
      out.whole(0);
    } else {
      quorum.save(out, horizon());
    }
    statistic.save(out, horizon());
  }

  /** Returns how many elements the window is known to have held. */
  final long loadEntries(ContentsReader in, long savedHorizon, long reach) {
    SavedEntries saved = new SavedEntries(in, savedHorizon, reach, horizon(), quorum);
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
    R result = hasQuorum() ? statistic.result(horizon()) : null;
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
  public Fate fate() {
    return Fate.TAKEN;
  }

  @Override
  public void replay(T element, Fate fate) {
    store(element, 0);
  }
}
