package io.github.watermarks.dashboard;

import io.github.watermarks.Window;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/** The {@code dashboard.*} properties, which application.properties sets and explains. */
@ConfigurationProperties("dashboard")
public record Settings(
    Duration window,
    @Nullable Duration resolution,
    Duration heartbeat,
    DataSize maxBody,
    int maxNameLength,
    int maxSeries,
    String stateFile) {

  /** The window of each series. */
  public Window<Object> slicedWindow() {
    return Window.time(window).resolution(resolution == null ? window.dividedBy(60) : resolution);
  }
}
