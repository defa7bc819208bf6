package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Judgement;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.Reach;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A window that the elements' own timestamps move and, under {@code endingNow}, the wall clock too.
 * It asks its {@link EventClock} whether to believe a timestamp, and starts afresh when that or the
 * wall clock says so. A subclass says what is inside a window that ends at some time.
 */
public abstract class EventTimeline<T, R> extends Timeline<T, R> implements Reach {

  final EventClock clock = new EventClock();

  /** Null if only timestamps move it. */
  final @Nullable WallTime wall;

  private final Timestamps<? super T> timestamps;
  private final Supplier<StatisticState<T, R>> statistics;

  // The element last prepared. It has a successor if it is the first of an empty window.
  long second;
  int nano;
  private @Nullable StatisticState<T, R> successor;

  EventTimeline(
      WindowSpec<? super T> window,
      Supplier<StatisticState<T, R>> statistics,
      @Nullable Arrivals arrivals,
      Origin origin) {
    super(window.ofStatistic(), statistics.get(), arrivals);
    this.timestamps = requireNonNull(window.kind().timestamps());
    this.statistics = statistics;
    this.wall = window.kind().followsClock() ? new WallTime(origin.clocks()) : null;
  }

  /** Where it ends, once it has begun. */
  public abstract @Nullable Instant newest();

  /**
   * Lets the end run on to some nanoseconds past the newest timestamp, if no clock moves it. The
   * next element takes the end back to the timestamps, but what has left stays out. This may come
   * between the two phases, up to that element's time.
   */
  public abstract void runOn(long nanos);

  /** The nanoseconds that it can run on from there until the result changes, or {@code NEVER}. */
  public abstract long untilRunOnChange();

  /** Whether an element that is believed joins the present contents. */
  abstract boolean joins(Instant time);

  /** {@code target} is the present statistic, or else an empty one that is to take over. */
  abstract void prepareIn(StatisticState<T, R> target, T element);

  /** Gives an emptied window its end. */
  abstract void beginAt(Instant end);

  /** Moves the end to the prepared element, unless it is later. A second call changes nothing. */
  abstract void moveToElement();

  /** Commits the prepared element, once the end has moved to it. */
  abstract boolean enterPrepared(T element);

  /** Moves the end to a time, unless it is later. */
  abstract void moveEndTo(Instant time);

  abstract void forgetEnd();

  abstract long untilEmptyBy(WallTime time);

  abstract void saveContents(ContentsWriter out);

  abstract void loadContents(ContentsReader in, Instant end);

  /** How an element's first phase begins. */
  final Instant timeOf(T element, long now) {
    advance(now);
    Instant time = timestamps.of(element);
    second = time.getEpochSecond();
    nano = time.getNano();
    return time;
  }

  /** The rest of it. */
  final boolean judgeAndPrepare(T element, Instant time, boolean isLate) {
    successor = null;
    if (replayed != null) {
      judgement = replayed.judgementOf(isLate);
    } else if (isLate && wall != null && hasLeft(time, wall.time())) {
      judgement = Judgement.EXPIRED;
    } else {
      judgement = clock.judge(time, isLate, this);
    }
    if (judgement.ignores()) {
      return false;
    }
    sift(element);
    if (judgement == Judgement.TAKEN && joins(time)) {
      prepareIn(statistic, element);
    } else {
      StatisticState<T, R> empty = statistics.get();
      empty.runOn(this);
      prepareIn(empty, element);
      successor = empty;
    }
    return true;
  }

  @Override
  public boolean commit(T element) {
    clock.follow(preparedTime(), judgement, this);
    return moveToJudged() && enterPrepared(element);
  }

  @Override
  public final void moveToPrepared() {
    if (moveToJudged()) {
      expire(horizon());
    }
  }

  /** Returns false for an element that is ignored, which moves nothing. */
  private boolean moveToJudged() {
    if (judgement.ignores()) {
      return false;
    }
    if (successor != null) {
      startAfresh(successor);
      successor = null;
      if (judgement == Judgement.AFRESH) {
        forgetEnd();
      }
      beginAt(endOfFirst());
    }
    moveToElement();
    return true;
  }

  /** Where a window ends that has just the prepared element. */
  final Instant endOfFirst() {
    return wall == null ? preparedTime() : Instants.latest(preparedTime(), wall.time());
  }

  final void empty() {
    startAfresh(statistics.get());
  }

  @Override
  public final void advance(long now) {
    if (wall != null) {
      follow(wall.read());
    }
  }

  private void follow(WallTime.Move move) {
    if (move == WallTime.Move.FAR_BACK) {
      empty();
      clock.clear();
      forgetEnd();
    }
    if (move != WallTime.Move.NONE) {
      moveEndTo(wallClock());
    }
  }

  @Override
  public final long untilEmpty(long now) {
    if (wall == null) {
      return newest() == null ? 0 : NEVER;
    }
    return wall.hasGoneFarBack() ? 0 : untilEmptyBy(wall);
  }

  @Override
  public final List<EventTimeline<T, ?>> eventTerms() {
    return List.of(this);
  }

  public final EventClock clock() {
    return clock;
  }

  /** The timestamp of the element last prepared. */
  public final Instant preparedTime() {
    return Instant.ofEpochSecond(second, nano);
  }

  /** Makes it ignore the element last prepared, as it did the first time. */
  public final void ignore(Outcome before) {
    judgement = judgement.ignores() ? judgement : before.judgement;
  }

  @Override
  public final List<Consumer<? super T>> listeners() {
    return ignoredLast() ? List.copyOf(timestamps.listenersFor(judgement)) : List.of();
  }

  /** Whether it ends later than its {@code maxAhead} allows by now. */
  public final boolean isTooFarAhead() {
    Instant end = newest();
    return end != null && EventClock.isPastLimit(end, this);
  }

  @Override
  public final Timestamps<? super T> timestamps() {
    return timestamps;
  }

  @Override
  public final Instant wallClock() {
    return wall == null ? Instant.now() : wall.time();
  }

  @Override
  public final void save(ContentsWriter out) {
    clock.save(out);
    if (wall != null) {
      out.signed(wall.highest());
    }
    Instant end = newest();
    out.optional(end);
    if (end != null) {
      saveContents(out);
    }
  }

  @Override
  public final void load(ContentsReader in, long now, long age) {
    if (!in.isOfVersion1()) {
      clock.load(in);
      if (wall != null) {
        wall.resumeAt(in.signed(Long.MIN_VALUE, Long.MAX_VALUE));
      }
    }
    // It is read first, so that entries which have expired need no room.
    WallTime.Move move = wall == null ? WallTime.Move.NONE : wall.read();
    if (in.flag()) {
      loadContents(in, in.instant());
    }
    follow(move);
  }
}
