package io.github.watermarks.spring;

import java.net.URI;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.util.unit.DataSize;

/**
 * The properties under {@code watermarks}.
 *
 * @param enabled Whether to record anything.
 * @param observations Names of the observations to follow.
 * @param ignoredTags Tags that tell the outcome, and so do not make a series of their own.
 * @param windows Lengths of the windows, each with a unit. A window has 12 slices.
 * @param quantiles Quantiles to report, from 0 to 1.
 * @param relativeError How far off a quantile may be, from 0.0001 to 0.1.
 * @param maxSeries Number of series to keep. More go into one with the tag overflow=true.
 * @param gauges The gauges.
 * @param state Where the figures are kept between runs.
 * @param fleet The other instances.
 */
@ConfigurationProperties("watermarks")
record WatermarksProperties(
    @DefaultValue("true") boolean enabled,
    @DefaultValue({"http.server.requests", "http.client.requests"}) List<String> observations,
    @DefaultValue({"status", "outcome", "exception", "error"}) Set<String> ignoredTags,
    @DefaultValue({"1m", "5m", "15m"}) @DurationUnit(ChronoUnit.NANOS) List<Duration> windows,
    @DefaultValue({"0.5", "0.95", "0.99"}) List<Double> quantiles,
    @DefaultValue("0.01") double relativeError,
    @DefaultValue("1000") int maxSeries,
    @DefaultValue Gauges gauges,
    @DefaultValue State state,
    @DefaultValue Fleet fleet) {

  private static final int MOST_WINDOWS = 16;

  /** Checks the values, and sorts the windows. */
  WatermarksProperties {
    require(
        !windows.isEmpty() && windows.size() <= MOST_WINDOWS,
        "windows",
        "from 1 to " + MOST_WINDOWS + " windows",
        windows.size());
    windows.forEach(window -> requireDuration(window, 100, "windows"));
    windows = windows.stream().distinct().sorted().toList();
    quantiles.forEach(q -> require(q >= 0 && q <= 1, "quantiles", "from 0 to 1, as in 0.99", q));
    quantiles = quantiles.stream().distinct().toList();
    observations = observations.stream().distinct().toList();
    ignoredTags = Set.copyOf(ignoredTags);
    require(
        relativeError >= 0.0001 && relativeError <= 0.1,
        "relative-error",
        "from 0.0001 to 0.1",
        relativeError);
    require(maxSeries > 0 && maxSeries <= 100_000, "max-series", "from 1 to 100000", maxSeries);
  }

  /**
   * The properties under {@code watermarks.gauges}.
   *
   * @param enabled Whether each series has gauges, which appear and vanish with it.
   */
  record Gauges(@DefaultValue("false") boolean enabled) {}

  /**
   * The properties under {@code watermarks.state}.
   *
   * @param directory Directory for the figures and each Restorable bean. Without one, nothing is
   *     saved.
   * @param saveEvery Time between saves, which is the most that a crash can lose.
   */
  record State(
      @DefaultValue("") String directory,
      @DefaultValue("10s") @DurationUnit(ChronoUnit.NANOS) Duration saveEvery) {

    State {
      requireDuration(saveEvery, 1, "state.save-every");
    }
  }

  /**
   * The properties under {@code watermarks.fleet}.
   *
   * @param peers URLs of the instances' watermarks endpoints. This instance may be among them.
   * @param timeout Time that a peer has for its whole answer.
   * @param maxReply Size that a peer's answer may have.
   */
  record Fleet(
      @DefaultValue List<URI> peers,
      @DefaultValue("2s") @DurationUnit(ChronoUnit.NANOS) Duration timeout,
      @DefaultValue("16MB") DataSize maxReply) {

    Fleet {
      for (URI peer : peers) {
        require(
            PeerClient.isUsable(peer),
            "fleet.peers",
            PeerClient.USABLE,
            PeerClient.withoutSecrets(peer));
      }
      peers = List.copyOf(peers);
      requireDuration(timeout, 1, "fleet.timeout");
      require(
          maxReply.toKilobytes() >= 1 && maxReply.toGigabytes() < 1,
          "fleet.max-reply",
          "at least 1KB and under 1GB",
          maxReply);
    }
  }

  /** A number with no unit is bound as nanoseconds, and so is refused here rather than misread. */
  private static void requireDuration(Duration value, int leastMillis, String name) {
    boolean valid =
        value.toNanosPart() % 1_000_000 == 0
            && value.compareTo(Duration.ofMillis(leastMillis)) >= 0
            && value.compareTo(Duration.ofDays(366)) <= 0;
    String given =
        value.toSeconds() == 0 && value.toNanos() < 1_000_000
            ? "" + value.toNanos()
            : value.toString();
    require(valid, name, "from " + leastMillis + "ms to 366d, with a unit as in 30s or 1m", given);
  }

  private static void require(boolean condition, String name, String requirement, Object value) {
    if (!condition) {
      throw new IllegalArgumentException(
          "watermarks." + name + " must be " + requirement + ", but was " + value);
    }
  }
}
