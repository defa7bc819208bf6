package io.github.watermarks.internal.flux;

/** What a timed operator does about a slow subscriber. */
public enum Pacing {
  /** It holds the source back, and so loses no result. */
  EVERY_RESULT,
  /** It asks the source for everything, and keeps the latest events. An error follows those. */
  LATEST_EVENTS,
  /**
   * It asks the source for everything, and keeps the latest results. An error goes ahead of those.
   */
  LATEST_RESULTS
}
