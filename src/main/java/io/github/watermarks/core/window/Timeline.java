package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;

import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.state.TermState;
import io.github.watermarks.core.state.WindowState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs any {@link StatisticState} over one kind of window. A subclass gives each element a stamp
 * (its number, its arrival or its timestamp), and keeps the horizon, at and before which stamps are
 * out.
 */
abstract class Timeline<T, R> implements WindowState<T, R>, TermState<T> {

  final WindowSpec<?> window;
  final StatisticState<T, R> statistic;

  /** Null if any element is enough, or if the subclass can simply count. */
  final @Nullable Quorum quorum;

  /** Whether the element last prepared enters the figures. */
  boolean counts;

  Timeline(WindowSpec<?> window, StatisticState<T, R> statistic, boolean losesElements) {
    this.window = window;
    this.statistic = statistic;
    this.quorum = window.minCount > 1 && losesElements ? new Quorum(window.minCount) : null;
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
    statistic.load(saved);
    expire(horizon());
    return saved.mostElements();
  }

  @Override
  public final @Nullable R result() {
    return hasQuorum() ? statistic.result(horizon()) : null;
  }

  @Override
  public void advance(long now) {}

  @Override
  public long untilExpiry(long now) {
    return NEVER;
  }

  @Override
  public long steadyFor(long now) {
    return -1;
  }

  @Override
  public final @Nullable T floor() {
    return statistic.floor();
  }

  @Override
  public @Nullable Tally<T> tally() {
    return null;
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
