package io.github.watermarks.core;

/** Builds the API's summary from the figures that the core keeps. */
@FunctionalInterface
public interface SummaryFactory<R> {

  R create(
      long window, long count, double sum, double mean, double variance, double min, double max);
}
