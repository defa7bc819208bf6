package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.series.Outcome;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.micrometer.observation.Observation;
import org.jspecify.annotations.Nullable;

/**
 * A request that has just ended.
 *
 * @param series the one that it was recorded in, which past the limit is the overflow
 * @param endedAt on the monotonic clock
 * @param context not to be kept, since it holds the whole exchange
 */
public record Request(
    Tagged tags,
    SeriesId series,
    long nanos,
    Outcome outcome,
    long endedAt,
    OpenRequest opened,
    Observation.Context context) {

  /** Null if it had none. */
  public @Nullable Throwable failure() {
    return context.getError() != null ? context.getError() : WebStacks.servletFailure(context);
  }
}
