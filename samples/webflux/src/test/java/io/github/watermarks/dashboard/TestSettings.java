package io.github.watermarks.dashboard;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import java.time.Duration;
import org.springframework.util.unit.DataSize;

/** Settings for tests that run no server. */
public final class TestSettings {

  private TestSettings() {}

  public static Settings of(Duration window, String stateFile) {
    return new Settings(window, null, ofSeconds(10), DataSize.ofBytes(99), 64, 9, stateFile);
  }

  public static Settings aMinute() {
    return of(ofMinutes(1), "");
  }
}
