package io.github.watermarks.spring.internal.latency;

import static io.github.watermarks.spring.internal.support.Settings.require;

import io.github.watermarks.spring.internal.support.Settings;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * What is recorded.
 *
 * @param enabled Whether to record anything.
 * @param observations Names of the observations to follow.
 * @param ignoredTags Tags that tell the outcome, and so do not make a series of their own.
 * @param windows Lengths of the windows, each with a unit. A window has 12 slices.
 * @param quantiles Quantiles to report, from 0 to 1.
 * @param relativeError How far off a quantile may be, from 0.0001 to 0.1.
 * @param maxSeries Number of series to keep for each name. More go into one with the tag
 *     overflow=true.
 */
@ConfigurationProperties("watermarks")
public record LatencyProperties(
    @DefaultValue("true") boolean enabled,
    @DefaultValue({"http.server.requests", "http.client.requests"}) List<String> observations,
    @DefaultValue({"status", "outcome", "exception", "error"}) List<String> ignoredTags,
    @DefaultValue({"1m", "5m", "15m"}) List<String> windows,
    @DefaultValue({"0.5", "0.95", "0.99"}) List<Double> quantiles,
    @DefaultValue("0.01") double relativeError,
    @DefaultValue("1000") int maxSeries) {
  private static final int MOST_WINDOWS = 16;

  /** Checks the values. */
  public LatencyProperties {
    observations = Settings.entries(observations);
    ignoredTags = Settings.entries(ignoredTags);
    windows = Settings.entries(windows);
    quantiles = Settings.entries(quantiles);
    require(
        !windows.isEmpty() && windows.size() <= MOST_WINDOWS,
        "windows",
        "from 1 to " + MOST_WINDOWS + " windows",
        windows.size());
    quantiles.forEach(q -> require(q >= 0 && q <= 1, "quantiles", "from 0 to 1, as in 0.99", q));
    require(
        relativeError >= 0.0001 && relativeError <= 0.1,
        "relative-error",
        "from 0.0001 to 0.1",
        relativeError);
    require(maxSeries > 0 && maxSeries <= 100_000, "max-series", "from 1 to 100000", maxSeries);
  }

  /** The windows, the shortest first. */
  public List<Duration> spans() {
    return windows.stream()
        .map(text -> Settings.duration(text, 100, "windows"))
        .distinct()
        .sorted()
        .toList();
  }
}
