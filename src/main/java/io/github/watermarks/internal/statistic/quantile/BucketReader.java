package io.github.watermarks.internal.statistic.quantile;

/** Makes a result from a window's exact figures, in two parts, and its bucket counts. */
@FunctionalInterface
public interface BucketReader<P, R> {

  /** It changes and keeps none of them. */
  R read(P older, P newer, Histogram counts);
}
