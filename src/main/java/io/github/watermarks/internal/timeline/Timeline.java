package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.Times;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.time.Judgement;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs any {@link StatisticState} over one kind of window. A subclass gives each element a stamp
 * (its number, its arrival or its timestamp), and keeps the horizon, at and before which stamps are
 * out.
 */
public abstract class Timeline<T, R> implements WindowState<T, R>, Times {

  final WindowSpec<? super T> window;
  StatisticState<T, R> statistic;

  /** Null if any element is enough, or if the subclass can simply count. */
  @Nullable Arrivals arrivals;

  /** Whether it has a {@code where}. Asking the window each time costs an ewma 2 ns of 8. */
  private final boolean sifts;

  /** Whether the element last prepared enters the figures. */
  boolean counts;

  /** What became of the element last prepared. */
  Judgement judgement = Judgement.TAKEN;

  private boolean leftOut;

  /** Set during a replay, which must decide nothing anew. */
  @Nullable Outcome replayed;

  private @Nullable UnaryOperator<Object> copier;

  Timeline(
      WindowSpec<? super T> window, StatisticState<T, R> statistic, @Nullable Arrivals arrivals) {
    this.window = window;
    this.statistic = statistic;
    this.arrivals = arrivals;
    this.sifts = window.sifts();
    statistic.runOn(this);
  }

  /** The horizon as of the last commit or advance. */
  abstract long horizon();

  /** Writes what the window holds as of the last advance, as docs/snapshot-format.md specifies. */
  public abstract void save(ContentsWriter out);

  /** Fills a new one with contents that were saved {@code age} nanoseconds before {@code now}. */
  public abstract void load(ContentsReader in, long now, long age);

  /**
   * Readies it for {@link #save} without moving it on, and returns how far it is behind {@code
   * now}.
   */
  public long settle(long now) {
    return 0;
  }

  @Override
  public long end() {
    return horizon() + window.span();
  }

  boolean hasMinCount() {
    return arrivals == null || arrivals.areEnough();
  }

  /** Whether no element counts in it, as of the last advance. */
  public boolean isEmpty() {
    return statistic.newestAfter(horizon()) == 0;
  }

  /** Puts an element to the {@code where}, before {@link #prepareEntry}. */
  final void sift(T element) {
    if (sifts) {
      leftOut = replayed == null ? !window.admits(element) : replayed.leftOut;
    }
  }

  /** {@code target} is the statistic, or an empty one that takes over with {@link #startAfresh}. */
  final void prepareEntry(StatisticState<T, R> target, T element, long stamp, long horizon) {
    counts = !leftOut && target.prepare(element, stamp, horizon);
  }

  void startAfresh(StatisticState<T, R> empty) {
    empty.runOn(this);
    statistic = empty;
    arrivals = arrivals == null ? null : new Arrivals(window.minCount());
  }

  /** A buffer of the statistic's, behind the {@code where}. */
  final @Nullable WriteBuffer<T> bufferUpTo(long deadline) {
    WriteBuffer<T> buffer = statistic.openBuffer(deadline);
    return buffer == null || !sifts ? buffer : new SiftedBuffer<>(window, buffer);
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
    return orRefresh(distance, window.span());
  }

  /**
   * A distance or, if the result drifts and that is sooner, the part of a span between refreshes.
   */
  final long orRefresh(long distance, long span) {
    return statistic.drifts(horizon())
        ? Math.min(distance, Math.max(1, span / WindowKind.REFRESHES))
        : distance;
  }

  final void saveEntries(ContentsWriter out, long horizon) {
    if (arrivals == null) {
      out.whole(0);
    } else {
      arrivals.save(out, horizon);
    }
    statistic.save(out, horizon);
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
  public final @Nullable R result(boolean orZero) {
    if (orZero && isEmpty()) {
      return statistic.zero();
    }
    R result = hasMinCount() ? statistic.result(horizon()) : null;
    return copier == null || result == null ? result : statistic.copy(result, copier);
  }

  /** From now on, a result holds copies of the objects that the window keeps. */
  public final void copyResultsWith(UnaryOperator<Object> copier) {
    this.copier = copier;
  }

  @Override
  public void moveToPrepared() {}

  @Override
  public void advance(long now) {}

  @Override
  public long untilChange(long now) {
    return NEVER;
  }

  @Override
  public final List<Timeline<T, ?>> terms() {
    return List.of(this);
  }

  @Override
  public List<EventTimeline<T, ?>> eventTerms() {
    return List.of();
  }

  /** That of the element last prepared. */
  public final Outcome outcome() {
    return Outcome.of(judgement, leftOut);
  }

  @Override
  public final boolean ignoredLast() {
    return judgement.ignores();
  }

  /** Stores an element so that it has the same outcome again, and tells no listener. */
  public final void replay(T element, Outcome outcome) {
    replayed = outcome;
    try {
      prepare(element, 0);
    } finally {
      replayed = null;
    }
    commit(element);
  }
}
