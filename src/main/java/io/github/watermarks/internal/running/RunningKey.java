package io.github.watermarks.internal.running;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.keys.PacedKey;
import io.github.watermarks.internal.timeline.EventTimeline;
import io.github.watermarks.internal.timeline.WindowState;

/**
 * A key whose window is run through time. Its times are nanoseconds on a line of its own, which a
 * {@link KeyTime} turns into dates and deadlines.
 */
public abstract class RunningKey<K, T, R> extends PacedKey<K> {
  final WindowState<T, R> window;

  /** The time of its newest timestamp. */
  long newest;

  /** Where its window stands. */
  long time;

  /** When time alone next changes its result, if {@link #changes}. */
  long changeAt;

  boolean changes;

  /** Whether it has been there from the start, before any element. */
  boolean isExpected;

  boolean hasElements;

  protected RunningKey(K name, WindowState<T, R> window, long now) {
    super(name);
    this.window = window;
    this.newest = now;
    this.time = now;
  }

  public final WindowState<T, R> window() {
    return window;
  }

  /** In event time, the window whose timestamps count. */
  final EventTimeline<T, ?> leader() {
    return window.eventTerms().get(0);
  }

  public final long present() {
    return time;
  }

  public final boolean hasElements() {
    return hasElements;
  }

  /** The nanoseconds from {@link #present} until its result changes, or {@code NEVER}. */
  public final long untilChange() {
    return changes ? changeAt - time : NEVER;
  }
}
