package io.github.watermarks.spring.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.support.Spans;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What an instance asks of a peer.
 *
 * @param first for all but the figures: of how many of the matching series, in their order
 * @param window that of the slowest and the failed requests, or null for the longest
 */
public record Question(SeriesFilter filter, Part part, int first, @Nullable Duration window) {
  /** No answer has the details of more series. */
  public static final int MOST_DETAILED = 20;

  /** What is wanted of each series. */
  public enum Part {
    FIGURES,
    NAMES,
    /** The figures, the history and the slowest requests. */
    DETAILS
  }

  public static Question ofFigures(SeriesFilter filter) {
    return new Question(filter, Part.FIGURES, 0, null);
  }

  /** Which series match, of those that details can be had for. */
  public static Question ofNames(SeriesFilter filter, @Nullable Duration window) {
    return new Question(filter, Part.NAMES, MOST_DETAILED + 1, window);
  }

  /** Actuator splits a lone {@code tag} at its commas, and leaves several as they are. */
  String toQuery() {
    List<String> parameters = new ArrayList<>();
    String name = filter.name();
    if (name != null) {
      parameters.add("name=" + encode(name));
    }
    for (var tag : filter.tags()) {
      String parameter = "tag=" + encode(tag.getKey() + ":" + tag.getValue());
      parameters.addAll(Collections.nCopies(filter.tags().size() == 1 ? 2 : 1, parameter));
    }
    if (part != Part.FIGURES) {
      parameters.add("part=" + part.name().toLowerCase(Locale.ROOT) + "&first=" + first);
    }
    if (part == Part.DETAILS && window != null) {
      parameters.add("window=" + Spans.label(window));
    }
    return parameters.isEmpty() ? "" : "?" + String.join("&", parameters);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
