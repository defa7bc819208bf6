package io.github.watermarks.internal.alarm;

import io.github.watermarks.internal.window.Boxes;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * When an alarm fires and clears. Times are in nanoseconds.
 *
 * @param judge gives the verdict on a result
 * @param skipsNaN whether a NaN is no result
 * @param inSilence the verdict on having no result
 * @param silence the time of {@code silentFor}, or 0
 * @param firingAfter how long the verdict has to hold, that silence included
 */
public record Rule<R>(
    Function<? super R, Verdict> judge,
    boolean skipsNaN,
    Verdict inSilence,
    long silence,
    long firingAfter,
    long clearingAfter) {
  public boolean watchesSilence() {
    return inSilence == Verdict.FIRES;
  }

  /** The value, or null if it is no result. */
  <V> @Nullable V resultOf(@Nullable V value) {
    return value != null && skipsNaN && Boxes.isNaN(value) ? null : value;
  }

  Verdict on(@Nullable R result) {
    return result == null ? inSilence : judge.apply(result);
  }
}
