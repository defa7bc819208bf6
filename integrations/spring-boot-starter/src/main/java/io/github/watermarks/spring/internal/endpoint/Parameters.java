package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.fleet.Question;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.support.Settings;
import io.github.watermarks.spring.internal.support.Spans;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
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

  static Question question(
      SeriesFilter filter,
      @Nullable String part,
      @Nullable Integer first,
      @Nullable Duration window) {
    if (part == null) {
      return Question.ofFigures(filter);
    }
    if (!List.of("names", "details").contains(part)
        || first == null
        || first < 1
        || first > Question.MOST_DETAILED + 1) {
      throw malformed(
          "part must be names or details, with a first from 1 to " + (Question.MOST_DETAILED + 1));
    }
    return new Question(
        filter, Question.Part.valueOf(part.toUpperCase(Locale.ROOT)), first, window);
  }

  static @Nullable Duration window(@Nullable String text, List<Duration> spans) {
    Duration window = text == null ? null : Settings.withUnit(text);
    if (text != null && (window == null || !spans.contains(window))) {
      throw malformed(
          "window must be one of "
              + spans.stream().map(Spans::label).collect(Collectors.joining(", ")));
    }
    return window;
  }

  private static InvalidEndpointRequestException malformed(String words) {
    return new InvalidEndpointRequestException(words, words);
  }
}
