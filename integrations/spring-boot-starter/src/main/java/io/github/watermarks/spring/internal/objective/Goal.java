package io.github.watermarks.spring.internal.objective;

import static io.github.watermarks.spring.internal.support.Settings.require;

import io.github.watermarks.spring.internal.latency.Conventions;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.Outcome;
import io.github.watermarks.spring.internal.latency.Request;
import io.github.watermarks.spring.internal.latency.SeriesFilter;
import io.github.watermarks.spring.internal.support.Settings;
import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What an objective asks for, checked. Durations that are not set are {@code Long.MAX_VALUE}.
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
  /** Fewer are chance, on a quiet route. */
  private static final int FEWEST_BAD = 10;

  static Goal of(String id, ObjectiveProperties.Definition definition, LatencyProperties latency) {
    String prefix = "objectives." + id + ".";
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

  boolean isBad(Request request) {
    return request.outcome() == Outcome.ERROR || request.nanos() > withinNanos;
  }

  boolean isFarOff(long count, long bad) {
    return bad >= FEWEST_BAD && exceeds(2 * count, bad);
  }

  boolean isMet(long count, long bad) {
    return !exceeds(count, bad);
  }

  private boolean exceeds(long count, long bad) {
    return BigDecimal.valueOf(bad).compareTo(allowed.multiply(BigDecimal.valueOf(count))) > 0;
  }

  private static long nanos(@Nullable String text, int leastMillis, String name) {
    return text == null ? Long.MAX_VALUE : Settings.duration(text, leastMillis, name).toNanos();
  }
}
