package io.github.watermarks.internal.live;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.timeline.WindowState;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot says of the result that was emitted last. The result itself may have no codec,
 * and is worked out again from the window.
 *
 * @param isResult whether it was a result, and not an empty one
 * @param isCurrent whether the window, as it is restored, still gives just that
 */
record Sent(boolean isResult, boolean isCurrent) {
  /**
   * A window that goes by the wall clock moves on as it is restored, so the time until it changes
   * is saved too.
   */
  void save(SnapshotWriter out, long untilChange) {
    out.flag(isResult);
    out.flag(isCurrent);
    out.whole(untilChange == NEVER ? 0 : Math.max(0, untilChange) + 1);
  }

  static Sent read(SnapshotReader in, long age) {
    boolean isResult = in.flag();
    boolean isCurrent = in.flag();
    long changesAfter = in.nanos();
    return new Sent(isResult, isCurrent && (changesAfter == 0 || age < changesAfter - 1));
  }

  /** A result that fails is taken for none, and fails again when it is next wanted. */
  static <R> @Nullable R resultOf(WindowState<?, R> window) {
    try {
      return window.result();
    } catch (RuntimeException failure) {
      return null;
    }
  }
}
