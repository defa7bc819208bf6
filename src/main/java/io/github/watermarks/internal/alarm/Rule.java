package io.github.watermarks.internal.alarm;

import java.util.Optional;
import java.util.function.Function;

/**
 * When an alarm fires and clears.
 *
 * @param judge gives the verdict on a result
 * @param inSilence the verdict on having no result
 * @param firingAfter the nanoseconds for which the verdict has to hold, like the next
 */
public record Rule<R>(
    Function<? super R, Verdict> judge, Verdict inSilence, long firingAfter, long clearingAfter) {
  Verdict on(Optional<? extends R> value) {
    return value.isPresent() ? judge.apply(value.get()) : inSilence;
  }
}
