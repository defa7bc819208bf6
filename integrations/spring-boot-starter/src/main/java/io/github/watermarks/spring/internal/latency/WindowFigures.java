package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.Distribution;

/** What one window of a series holds. The latencies are in milliseconds. */
public record WindowFigures(Distribution millis, double perSecond, long errors, long cancelled) {
  public WindowFigures merge(WindowFigures other) {
    return new WindowFigures(
        millis.merge(other.millis),
        perSecond + other.perSecond,
        errors + other.errors,
        cancelled + other.cancelled);
  }

  /** The two are read one after the other, and a request may come or go in between. */
  WindowFigures withCancelled(long requests) {
    return new WindowFigures(
        millis, perSecond, errors, Math.min(requests, millis.count() - errors));
  }
}
