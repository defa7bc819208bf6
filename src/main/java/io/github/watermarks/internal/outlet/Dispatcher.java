package io.github.watermarks.internal.outlet;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Drains the outlets of one tracker, and keeps the stack shallow when subscribers call it back.
 *
 * <p>A call from a subscriber may have deliveries of its own, whose subscribers call back in turn.
 * The first such call on a thread delivers at once, so a subscriber that keeps storing starves no
 * other. Any deeper call leaves its outlets to that one. So deliveries nest two deep at most.
 */
public final class Dispatcher {

  /** The innermost round on this thread, of any tracker. */
  private static final ThreadLocal<@Nullable Round> CURRENT = new ThreadLocal<>();

  private static final class Round {
    final Dispatcher dispatcher;
    final @Nullable Round outer;

    /** Null in a tracker's outermost round, which takes no work from others. */
    final @Nullable Set<Outlet<?>> deferred;

    Round(Dispatcher dispatcher, @Nullable Round outer, boolean nested) {
      this.dispatcher = dispatcher;
      this.outer = outer;
      this.deferred = nested ? new LinkedHashSet<>() : null;
    }
  }

  /** No lock may be held. */
  public void drain(List<? extends Outlet<?>> outlets) {
    if (outlets.isEmpty()) {
      return;
    }
    Round outer = CURRENT.get();
    Round own = outer;
    while (own != null && own.dispatcher != this) {
      own = own.outer;
    }
    if (own != null && own.deferred != null) {
      own.deferred.addAll(outlets);
      return;
    }
    Round round = new Round(this, outer, own != null);
    CURRENT.set(round);
    try {
      outlets.forEach(Outlet::drain);
      while (round.deferred != null && !round.deferred.isEmpty()) {
        Outlet<?> next = round.deferred.iterator().next();
        round.deferred.remove(next);
        next.drain();
      }
    } finally {
      CURRENT.set(outer);
    }
  }
}
