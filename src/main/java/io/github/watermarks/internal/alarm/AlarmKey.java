package io.github.watermarks.internal.alarm;

import io.github.watermarks.internal.running.RunningKey;
import io.github.watermarks.internal.timeline.WindowState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A key with its window and its alarm. */
public final class AlarmKey<K, T, R> extends RunningKey<K, T, R> {
  final Rule<? super R> rule;
  AlarmState state = AlarmState.CLEAR;

  /** The time of the last element that gave a result, or else of the key's start. */
  long lastResult;

  /** Whether the window has been watched for long enough that being empty means something. */
  boolean isSettled;

  /** In event time, the date of its last event. */
  @Nullable Instant lastAt;

  AlarmKey(K name, WindowState<T, R> window, Rule<? super R> rule, long now) {
    super(name, window, now);
    this.rule = rule;
    this.lastResult = now;
  }

  public boolean isFiring() {
    return state.isFiring();
  }
}
