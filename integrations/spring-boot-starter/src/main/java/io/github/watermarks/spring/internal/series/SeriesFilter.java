package io.github.watermarks.spring.internal.series;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Picks the series that have a name and some tags.
 *
 * @param name null for any
 */
public record SeriesFilter(@Nullable String name, Set<Map.Entry<String, String>> tags) {
  public static final SeriesFilter ALL = new SeriesFilter(null, Set.of());

  /** A tag is looked for as it is shown. */
  public SeriesFilter {
    tags =
        tags.stream()
            .map(tag -> Map.entry(tag.getKey(), Secrets.outOf(tag.getValue())))
            .collect(Collectors.toUnmodifiableSet());
  }

  public static SeriesFilter of(String name, Map<String, String> tags) {
    return new SeriesFilter(name, Map.copyOf(tags).entrySet());
  }

  public boolean matchesName(String candidate) {
    return name == null || Conventions.standsFor(name, candidate);
  }

  public boolean matches(SeriesId id) {
    if (!matchesName(id.name())) {
      return false;
    }
    for (var tag : tags) {
      if (!tag.getValue().equals(id.tag(tag.getKey()))) {
        return false;
      }
    }
    return true;
  }
}
