package io.github.watermarks.internal.statistic;

/** What a statistic can ask of the timeline that runs it, in stamps. */
public interface Times {
  /**
   * Where the window ends. In a period, that is how much of it has passed, and over {@code all()}
   * how many elements have come.
   */
  long end();

  /**
   * The time of the element being prepared, before any rounding. With no time, it is its number.
   */
  long exact();
}
