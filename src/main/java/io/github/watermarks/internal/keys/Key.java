package io.github.watermarks.internal.keys;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.store.DeadlineHeap;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The life of one key in a {@link KeyTable}, whose design comment has the rules. A subclass holds
 * the key's window, and calls the final methods only while no other thread can use that.
 */
public abstract class Key<K> extends DeadlineHeap.Entry {
  private enum Life {
    PENDING,
    LIVE,
    ENDED
  }

  private final KeyTable<K, ?> table;
  private final K name;
  private Life life = Life.PENDING;

  /** Its place in event time, once the table ranks its keys. The table's lock guards it. */
  KeyTable.@Nullable Rank<K> rank;

  protected Key(KeyTable<K, ?> table, K name) {
    this.table = table;
    this.name = name;
  }

  /** Moves the window on, and then asks for {@link #lifeLeft} and {@link #reviewIn} anew. */
  protected abstract void review(long now);

  /** Applies a function to the window, while no other thread can use that. */
  protected abstract <V> V withWindow(Function<WindowState<?, ?>, V> function);

  /** Called as a live key ends, before the table lets a successor in. */
  protected void onEnd() {}

  public final K name() {
    return name;
  }

  public final boolean isLive() {
    return life == Life.LIVE;
  }

  /**
   * The nanoseconds until it ends, if no element comes. A key whose time is up ends here, and an
   * ended key has 0.
   *
   * @param window null for an operator that shows none, and never empties
   */
  public final long lifeLeft(@Nullable WindowState<?, ?> window, long lastStore, long now) {
    if (life != Life.LIVE) {
      return life == Life.PENDING ? NEVER : 0;
    }
    long left = table.rules().lifeLeft(window, lastStore, now);
    if (left <= 0) {
      end();
    }
    return left;
  }

  /**
   * After a store: a pending key comes to life if the element stayed in its window. Returns false,
   * with nothing changed, if the table is full.
   */
  public final boolean admit(@Nullable WindowState<?, ?> window, long now) {
    if (life != Life.PENDING || (window != null && window.untilEmpty(now) <= 0)) {
      return true;
    }
    boolean hasRoom = table.count(this, table.rules().maxKeys().max());
    life = hasRoom ? Life.LIVE : life;
    return hasRoom;
  }

  /** After its window was replaced. It does not heed the limit, which the caller has checked. */
  public final void admitRestored() {
    if (life == Life.PENDING) {
      table.count(this, Integer.MAX_VALUE);
      life = Life.LIVE;
    } else {
      table.forgetRank(this);
    }
  }

  /** Asks for a review. Without {@code mayPostpone}, one that is due already stays due. */
  public final void reviewIn(long nanos, long now, boolean mayPostpone) {
    if (life == Life.LIVE) {
      table.reviews.request(this, nanos, now, mayPostpone);
    }
  }

  public final void end() {
    Life before = life;
    life = Life.ENDED;
    if (before == Life.LIVE) {
      onEnd();
    }
    if (before != Life.ENDED) {
      table.remove(this, before == Life.LIVE);
    }
  }

  /** Ends a key that never came to life. */
  public final void abandon() {
    if (life == Life.PENDING) {
      end();
    }
  }
}
