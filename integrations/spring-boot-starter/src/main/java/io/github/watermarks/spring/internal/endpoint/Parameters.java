package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.latency.SeriesFilter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;

/** Reads the query of a request. What is malformed gets a 400, which quotes none of it. */
final class Parameters {
  private Parameters() {}

  static SeriesFilter filter(@Nullable String name, @Nullable List<String> tags) {
    if (name != null && name.isBlank()) {
      throw malformed("name must not be empty, as in name=http.server.requests");
    }
    if (tags != null && (tags.isEmpty() || tags.stream().anyMatch(tag -> tag.indexOf(':') <= 0))) {
      throw malformed("each tag must be a key, a colon and a value, as in tag=method:GET");
    }
    return new SeriesFilter(
        name,
        Stream.ofNullable(tags)
            .flatMap(List::stream)
            .map(tag -> tag.split(":", 2))
            .map(parts -> Map.entry(parts[0], parts[1]))
            .collect(Collectors.toUnmodifiableSet()));
  }

  private static InvalidEndpointRequestException malformed(String words) {
    return new InvalidEndpointRequestException(words, words);
  }
}
