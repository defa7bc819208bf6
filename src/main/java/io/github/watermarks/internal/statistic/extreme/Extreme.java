package io.github.watermarks.internal.statistic.extreme;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.window.Boxes;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The best element of any window, by a monotonic deque.
 *
 * <ul>
 *   <li>Invariant: the best beats all its {@link Successors}, and leaves no later than they do. A
 *       slice has one candidate at most. The newest NaN is kept apart.
 *   <li>Time: amortised O(1), and O(log d) for an element d places late.
 *   <li>Space: O(1) on flat or improving input, O(log n) expected on random input, O(n) at worst,
 *       and up to a chunk that awaits pruning.
 *   <li>Paper: Lemire, "Streaming maximum-minimum filter using no more than three comparisons per
 *       element", 2006.
 * </ul>
 */
public final class Extreme<T> implements StatisticState<T, T> {

  /** What a commit is to do with the prepared element. */
  private enum Move {
    /** It will never be the result. */
    DROP,
    /** It sets a new mark, and the old best has left or can go. */
    LEAD,
    /** The same, except that it sets no new mark. */
    LEAD_QUIETLY,
    /** It sets a new mark, but leaves before the old best. */
    LEAD_FOR_NOW,
    /** It is worse than the best, and may wait for other comparisons. */
    ENQUEUE,
    /** It is worse than all, and the newest. */
    TRAIL,
    /** It is worse than the best, but beats all that are newer. */
    FOLLOW,
    KEEP_AS_NAN
  }

  private final Order<T> order;
  private final WindowSpec<?> window;
  private @Nullable T best;
  private long bestStamp;
  private @Nullable Successors<T> successors;
  private @Nullable Stamped<T> nan;
  private Move move = Move.DROP;

  private record Stamped<T>(T element, long stamp) {}

  public Extreme(Order<T> order, WindowSpec<?> window) {
    this.order = order;
    this.window = window;
  }

  @Override
  public boolean prepare(T element, long stamp, long horizon) {
    if (Boxes.isNaN(element) && (window.skipsNaN() || order.isNatural())) {
      plan(Move.KEEP_AS_NAN);
      return !window.skipsNaN();
    }
    T leader = best;
    if (leader != null && isAfter(bestStamp, horizon)) {
      plan(challenge(element, stamp, horizon, leader, bestStamp));
    } else if (continuesDecline(element, stamp, horizon)) {
      plan(Move.TRAIL);
    } else {
      plan(challengeSuccessor(element, stamp, horizon));
    }
    return true;
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    expire(horizon);
    if (move == Move.ENQUEUE) {
      successors().enqueue(element, stamp);
    } else if (move == Move.TRAIL) {
      successors().append(stamp, 0, element);
    } else if (move == Move.LEAD || move == Move.LEAD_QUIETLY) {
      lead(element, stamp);
    } else {
      commitUnusual(element, stamp);
    }
    return move == Move.LEAD || move == Move.LEAD_FOR_NOW;
  }

  @Override
  public void repeat(T element, long stamp, long horizon) {
    expire(horizon);
    if (order.isUnranked(element)) {
      nan = new Stamped<>(element, stamp);
    } else {
      addNewest(element, stamp);
    }
  }

  @Override
  public void expire(long horizon) {
    if (best != null && !isAfter(bestStamp, horizon)) {
      promoteSuccessor(horizon);
    }
    if (nan != null && !isAfter(nan.stamp(), horizon)) {
      nan = null;
    }
  }

  @Override
  public @Nullable T result(long horizon) {
    return nan == null ? best : nan.element();
  }

  @Override
  public long oldestAfter(long horizon) {
    return Math.min(
        best == null ? NEVER : bestStamp - horizon, nan == null ? NEVER : nan.stamp() - horizon);
  }

  @Override
  public long newestAfter(long horizon) {
    return Math.max(
        best == null ? 0 : newestStamp() - horizon, nan == null ? 0 : nan.stamp() - horizon);
  }

  @Override
  public boolean comparesWithItself(T element) {
    return order.comparesWithItself(element);
  }

  @Override
  public T copy(T element, UnaryOperator<Object> copier) {
    return StatisticState.copyOf(element, copier);
  }

  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    if (best == null) {
      return null;
    }
    if (window.isSliced()) {
      T bestOfNewest = successors == null || successors.size() == 0 ? best : successors.last();
      boolean onlyNaNInSlice = nan != null && isAfter(nan.stamp(), newestStamp());
      return onlyNaNInSlice ? null : new FloorBuffer<>(order, bestOfNewest, deadline);
    }
    // A buffer cannot refuse later what it took, so there has to be room for all that it can take.
    boolean hasRoom = size() <= window.limit().max() - CandidateBuffer.ROOM_NEEDED;
    return hasRoom && nan == null && order.isNatural() && Boxes.isNumber(best)
        ? new CandidateBuffer<>(this, order, best, deadline)
        : null;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    if (successors != null) {
      successors.prune();
    }
    out.whole(size());
    if (best != null) {
      out.whole(bestStamp - horizon);
      out.object(best);
    }
    if (successors != null) {
      SavedEntries.writeMore(out, successors, bestStamp, (chunk, i) -> out.object(chunk.value(i)));
    }
    out.flag(nan != null);
    if (nan != null) {
      out.whole(nan.stamp() - horizon);
      out.object(nan.element());
    }
  }

  @Override
  public void load(SavedEntries saved) {
    saved.read(false, stamp -> load(saved, stamp, false));
    saved.read(false, stamp -> load(saved, stamp, true));
  }

  private long load(SavedEntries saved, long stamp, boolean mustBeNaN) {
    T element = saved.in().typedObject();
    saved.in().require(!mustBeNaN || order.isUnranked(element), "a NaN");
    saved.in().require(!window.skipsNaN() || !Boxes.isNaN(element), "no NaN");
    if (isAfter(stamp, saved.horizon())) {
      loadOne(element, stamp, saved.horizon());
    }
    return 1;
  }

  /** Adds an element that is no better than the best, in a window with room for it. */
  void addAccepted(T element, long stamp) {
    long horizon = bestStamp - 1;
    prepare(element, stamp, horizon);
    commit(element, stamp, horizon);
  }

  /** Saved candidates may have been accepted without ever being compared with each other. */
  private void loadOne(T element, long stamp, long horizon) {
    if (best == null || order.isUnranked(element)) {
      prepare(element, stamp, horizon);
      commit(element, stamp, horizon);
    } else {
      addNewest(element, stamp);
      window.limit().check(size());
    }
  }

  /** For an element that has a rank, and that was accepted before. It throws nothing. */
  private void addNewest(T element, long stamp) {
    if (best == null || order.compareAccepted(element, best) >= 0) {
      lead(element, stamp);
    } else {
      successors().prune();
      successors().place(element, stamp);
    }
  }

  /** Writes only on a change, since the collector makes a reference cost more than a test. */
  private void plan(Move next) {
    if (move != next) {
      move = next;
    }
  }

  /** On falling input the best leaves with each element, and one comparison settles all. */
  private boolean continuesDecline(T element, long stamp, long horizon) {
    Successors<T> others = successors;
    if (others == null || !others.isLate(horizon) || others.isLate(stamp) || window.isSliced()) {
      return false;
    }
    int unpruned = others.size();
    others.prune();
    return others.size() == unpruned && order.compare(element, others.last()) < 0;
  }

  /** For an element that finds the best gone. */
  private Move challengeSuccessor(T element, long stamp, long horizon) {
    Chunk<T> chunk = null;
    if (successors != null) {
      successors.prune();
      chunk = successors.chunkAfter(horizon);
    }
    Move next = Move.LEAD;
    if (chunk == null) {
      order.vet(element);
    } else {
      int index =
          isAfter(chunk.stamp(chunk.from()), horizon) ? chunk.from() : chunk.indexAfter(horizon);
      next = challenge(element, stamp, horizon, chunk.value(index), chunk.stamp(index));
    }
    // In a count window, a new mark also has to beat the element that it pushes out.
    if (next == Move.LEAD && best != null && bestStamp == horizon && window.size() > 0) {
      return leadBy(order.compareAccepted(element, best));
    }
    return next;
  }

  private Move challenge(T element, long stamp, long horizon, T leader, long leaderStamp) {
    int comparison = order.compare(element, leader);
    if (!window.expires()) {
      // The best never leaves, so it needs no successor.
      boolean wins = comparison > 0 || (comparison == 0 && !isAfter(leaderStamp, stamp));
      return wins ? leadBy(comparison) : Move.DROP;
    }
    if (!isAfter(newestStamp(), stamp)) {
      if (comparison >= 0) {
        return leadBy(comparison);
      }
      if (!window.isSliced() && window.hasRoom(size())) {
        return Move.ENQUEUE;
      }
    }
    if (successors != null) {
      successors.prune();
    }
    if (isAfter(leaderStamp, stamp)) {
      if (comparison > 0) {
        checkRoom(horizon);
      }
      return comparison > 0 ? Move.LEAD_FOR_NOW : Move.DROP;
    }
    if (comparison >= 0) {
      return leadBy(comparison);
    }
    return window.isSliced() && stamp == leaderStamp ? Move.DROP : rank(element, stamp, horizon);
  }

  private static Move leadBy(int comparison) {
    return comparison > 0 ? Move.LEAD : Move.LEAD_QUIETLY;
  }

  /** For an element that is worse than the leader, and no older. */
  private Move rank(T element, long stamp, long horizon) {
    Successors<T> others = successors();
    Chunk<T> later = others.chunkAfter(stamp);
    if (later != null && order.compare(element, later.value(later.indexAfter(stamp))) <= 0) {
      return Move.DROP;
    }
    if (others.hasAnyUpTo(stamp)) {
      Chunk<T> chunk = others.seek(stamp);
      int before = chunk.indexAfter(stamp) - 1;
      if (order.compare(element, chunk.value(before)) >= 0) {
        return Move.FOLLOW;
      }
      if (window.isSliced() && chunk.stamp(before) == stamp) {
        return Move.DROP;
      }
    }
    checkRoom(horizon);
    return Move.FOLLOW;
  }

  private void checkRoom(long horizon) {
    if (isAfter(bestStamp, horizon)) {
      window.limit().check(size() + 1L);
    }
  }

  private void commitUnusual(T element, long stamp) {
    if (move == Move.FOLLOW) {
      successors().place(element, stamp);
    } else if (move == Move.LEAD_FOR_NOW) {
      successors().insertFirst(bestStamp, requireNonNull(best));
      best = element;
      bestStamp = stamp;
    } else if (move == Move.KEEP_AS_NAN && (nan == null || !isAfter(nan.stamp(), stamp))) {
      nan = new Stamped<>(element, stamp);
    }
  }

  private void lead(T element, long stamp) {
    best = element;
    bestStamp = stamp;
    if (successors != null) {
      successors.dropUpTo(stamp);
    }
  }

  private void promoteSuccessor(long horizon) {
    Successors<T> others = successors;
    if (others != null) {
      others.prune();
      others.dropUpTo(horizon);
    }
    if (others == null || others.size() == 0) {
      best = null;
    } else {
      bestStamp = others.oldestStamp();
      best = others.takeOldest();
    }
  }

  private long newestStamp() {
    return successors == null || successors.size() == 0 ? bestStamp : successors.newestStamp();
  }

  private int size() {
    return (best == null ? 0 : 1) + (successors == null ? 0 : successors.size());
  }

  private Successors<T> successors() {
    if (successors == null) {
      successors = new Successors<>(order);
    }
    return successors;
  }
}
