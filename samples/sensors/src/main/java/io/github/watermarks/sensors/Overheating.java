package io.github.watermarks.sensors;

import static io.github.watermarks.Watermarks.alarmPerKey;
import static io.github.watermarks.Watermarks.movingSummary;
import static java.time.Duration.ofMinutes;

import io.github.watermarks.Alarm;
import io.github.watermarks.KeyedAlarm;
import io.github.watermarks.Summary;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;

/** The one description that the whole sample runs. This is the class to copy. */
final class Overheating {
  private Overheating() {}

  /** Fires when a sensor's mean of a minute has been above the limit for two minutes. */
  static KeyedAlarm<Reading, String, Double> above(double limit, double clearAt) {
    WindowStatistic<Reading, Double> mean =
        movingSummary(Window.eventTime(ofMinutes(1), Reading::time), Reading::value)
            .map(Summary::mean);
    return alarmPerKey(
        Reading::sensor, mean, Alarm.above(limit, clearAt).firingAfter(ofMinutes(2)));
  }
}
