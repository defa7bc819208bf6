package io.github.watermarks.spring.internal.objective;

import static io.github.watermarks.spring.internal.support.Settings.require;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.request.Tagged;
import io.github.watermarks.spring.internal.series.Conventions;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.support.Settings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an objective asks for, checked. A silence that is not set is {@code Long.MAX_VALUE}.
 *
 * @param allowed the share of the requests that may be bad, as the decimal that was meant
 */
record Goal(
    String id,
    SeriesFilter filter,
    long withinNanos,
    BigDecimal allowed,
    Duration window,
    long silentNanos) {
  /** Fewer may be chance, on a quiet route. */
  private static final int FEWEST_BAD = 10;

  /** How seldom chance may give fewer, for them to count all the same. */
  private static final double UNLIKELY = 1e-5;

  static Goal of(String id, ObjectiveProperties.Definition definition, LatencyProperties latency) {
    String prefix = "objectives." + id + ".";
    require(
        !id.equals(Alert.PEER_DOWN),
        "objectives",
        "named otherwise than the starter's own alert",
        id);
    require(
        Conventions.withSynonyms(latency.observations()).contains(definition.name()),
        prefix + "name",
        "one of watermarks.observations, " + latency.observations(),
        definition.name());
    for (String key : definition.tags().keySet()) {
      require(
          !Conventions.withSynonyms(latency.ignoredTags()).contains(key),
          prefix + "tags",
          "none of watermarks.ignored-tags",
          key);
    }
    require(
        definition.target() > 0.5 && definition.target() <= 1,
        prefix + "target",
        "above 0.5 and at most 1, as in 0.99",
        definition.target());
    return new Goal(
        id,
        SeriesFilter.of(definition.name(), definition.tags()),
        nanos(definition.within(), 1, prefix + "within"),
        BigDecimal.ONE.subtract(BigDecimal.valueOf(definition.target())),
        Settings.duration(definition.window(), 1000, prefix + "window"),
        nanos(definition.silentAfter(), 1000, prefix + "silent-after"));
  }

  /**
   * Probes and scrapes would water it down, and hide a silence, so they count only if it names
   * their route.
   */
  boolean isAbout(Tagged request) {
    return filter.matches(request.id())
        && (!request.isProbe()
            || filter.tags().stream()
                .anyMatch(tag -> Conventions.standsFor(Conventions.ROUTE, tag.getKey())));
  }

  boolean isOfServer() {
    return String.valueOf(filter.name()).startsWith("http.server.");
  }

  /** All that decides which requests count and which are bad. A state file holds it. */
  String meaning() {
    return filter.name()
        + filter.tags().stream()
            .map(tag -> " " + tag.getKey() + "=" + tag.getValue())
            .sorted()
            .collect(Collectors.joining())
        + " "
        + withinNanos;
  }

  boolean isFarOff(long count, long bad) {
    return exceeds(2 * count, bad) && (bad >= FEWEST_BAD || chanceOfAtLeast(count, bad) < UNLIKELY);
  }

  boolean isMet(long count, long bad) {
    return !exceeds(count, bad);
  }

  private boolean exceeds(long count, long bad) {
    return BigDecimal.valueOf(bad).compareTo(allowed.multiply(BigDecimal.valueOf(count))) > 0;
  }

  /** If each request were bad with just the share that is allowed. */
  private double chanceOfAtLeast(long count, long bad) {
    double share = allowed.doubleValue();
    double exactly = Math.pow(1 - share, (double) count);
    double fewer = 0;
    for (int k = 0; k < bad; k++) {
      fewer += exactly;
      exactly *= (double) (count - k) / (k + 1) * share / (1 - share);
    }
    return 1 - fewer;
  }

  private static long nanos(@Nullable String text, int leastMillis, String name) {
    return text == null ? Long.MAX_VALUE : Settings.duration(text, leastMillis, name).toNanos();
  }
}
