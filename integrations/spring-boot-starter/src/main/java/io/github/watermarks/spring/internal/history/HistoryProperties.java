package io.github.watermarks.spring.internal.history;

import static io.github.watermarks.spring.internal.support.Settings.require;

import io.github.watermarks.spring.internal.support.Settings;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The history of each series.
 *
 * @param step Time between two notes of the shortest window's figures, with a unit.
 * @param keep Time for which a note is kept, with a unit. 0s switches history off.
 */
@ConfigurationProperties("watermarks.history")
record HistoryProperties(@DefaultValue("10s") String step, @DefaultValue("1h") String keep) {
  private static final int MOST_STEPS = 10_000;

  long stepMillis() {
    long millis = Settings.duration(step, 1000, "history.step").toMillis();
    require(millis % 1000 == 0, "history.step", "whole seconds", step);
    return millis;
  }

  long keepMillis() {
    long millis = Settings.duration(keep, 0, "history.keep").toMillis();
    require(
        millis == 0 || (millis >= stepMillis() && millis / stepMillis() <= MOST_STEPS),
        "history.keep",
        "0s, or from 1 to " + MOST_STEPS + " steps",
        keep);
    return millis;
  }
}
