package io.github.watermarks.core.window;

/** What a statistic can ask of the {@link Timeline} that runs it, in stamps. */
public interface Times {
  /** Where the window ends. In a period, that is how much of it has passed. */
  long end();
}
