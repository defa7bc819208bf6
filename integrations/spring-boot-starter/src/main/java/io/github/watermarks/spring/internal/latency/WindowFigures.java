package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.Distribution;

/** What one window of a series holds. The latencies are in milliseconds. */
public record WindowFigures(Distribution millis, double perSecond, long errors) {
  public WindowFigures merge(WindowFigures other) {
    return new WindowFigures(
        millis.merge(other.millis), perSecond + other.perSecond, errors + other.errors);
  }
}
