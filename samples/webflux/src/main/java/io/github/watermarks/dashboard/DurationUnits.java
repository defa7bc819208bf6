package io.github.watermarks.dashboard;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Spring reads a duration with no unit as milliseconds, which is seldom what was meant. */
@Component
class DurationUnits {

  private static final Logger LOG = LoggerFactory.getLogger(DurationUnits.class);

  DurationUnits(Environment environment) {
    for (String setting : List.of("window", "resolution", "heartbeat", "save-every")) {
      String name = "dashboard." + setting;
      String value = environment.getProperty(name, "").strip();
      if (setting.equals("window") && value.matches("\\d{1,3}")) {
        throw new IllegalArgumentException(
            name
                + " is "
                + value
                + ", which needs a unit: write "
                + value
                + "s or "
                + value
                + "ms");
      }
      if (value.matches("\\d+")) {
        LOG.warn("{} has no unit, and is read as {} milliseconds", name, value);
      }
    }
  }
}
