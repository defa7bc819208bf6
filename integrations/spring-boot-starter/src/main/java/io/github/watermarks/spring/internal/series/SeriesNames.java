package io.github.watermarks.spring.internal.series;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides which series some tags belong to. All that the starter shows or saves of them has been
 * through here.
 */
public final class SeriesNames {

  private static final Set<String> METHODS =
      Set.of(
          "GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "CONNECT", "QUERY",
          "UNKNOWN", "_OTHER", "none");

  private final Set<String> ignoredTags;
  private final MeterFilters filters;

  public SeriesNames(Collection<String> ignoredTags, MeterFilters filters) {
    this.ignoredTags = Conventions.withSynonyms(ignoredTags);
    this.filters = filters;
  }

  /** Empty if the owner has hidden it. */
  public Optional<SeriesId> of(String name, Map<String, String> tags) {
    return filters
        .apply(name, tags)
        .map(
            shown -> {
              shown.keySet().removeAll(ignoredTags);
              return clean(name, shown);
            });
  }

  /** The same for one that was stored or sent, maybe before these rules were. */
  public Optional<SeriesId> of(SeriesId earlier) {
    try {
      return earlier.tag("overflow") != null
          ? Optional.of(earlier)
          : of(earlier.name(), earlier.tags());
    } catch (RuntimeException lacksATag) {
      // A filter may count on a tag that tells the outcome, which no series has.
      return Optional.of(clean(earlier.name(), earlier.tags()));
    }
  }

  private static SeriesId clean(String name, Map<String, String> tags) {
    Map<String, String> clean = new HashMap<>(tags);
    clean.replaceAll((key, value) -> bounded(name, key, Secrets.outOf(value)));
    return SeriesId.of(name, clean);
  }

  /** A client chooses these, and must not be able to make series with them. */
  private static String bounded(String name, String key, String value) {
    if (key.equals("url.scheme")) {
      return value.equalsIgnoreCase("https") ? "https" : "http";
    }
    boolean isHttpMethod =
        Conventions.standsFor(Conventions.METHOD, key)
            && (name.startsWith("http.") || key.startsWith("http."));
    return isHttpMethod && !METHODS.contains(value) ? "UNKNOWN" : value;
  }
}
