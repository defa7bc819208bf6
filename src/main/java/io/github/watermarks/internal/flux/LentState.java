package io.github.watermarks.internal.flux;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.timeline.OperatorState;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * The state of a {@link Keeper} at the subscriber's pace. A snapshot may read it between elements.
 */
final class LentState<T, R> implements OperatorState<T, R> {

  private final Object lock;
  private final @Nullable Context discards;

  @GuardedBy("lock")
  private @Nullable Run<OperatorState<T, R>> run;

  /** An element that loses a race with the end is discarded in this context, if there is one. */
  LentState(Run<OperatorState<T, R>> run, @Nullable Context discards) {
    this.lock = run.lock();
    this.discards = discards;
    this.run = run;
  }

  @Override
  public @Nullable R next(T element, long unused) {
    synchronized (lock) {
      if (run != null) {
        return run.state().next(element, run.setting().clock().now());
      }
    }
    if (discards != null) {
      Operators.onDiscard(element, discards);
    }
    return null;
  }

  void giveBack() {
    synchronized (lock) {
      if (run != null) {
        run.release();
        run = null;
      }
    }
  }
}
