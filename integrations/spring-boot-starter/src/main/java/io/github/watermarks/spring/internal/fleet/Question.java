package io.github.watermarks.spring.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.watermarks.spring.internal.latency.SeriesFilter;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/**
 * What an instance asks of a peer.
 *
 * @param first for all but the figures: of how many of the matching series, in their order
 */
public record Question(SeriesFilter filter, Part part, int first) {
  /** No answer has the details of more series. */
  public static final int MOST_DETAILED = 20;

  /** What is wanted of each series. The objectives always come. */
  public enum Part {
    FIGURES,
    NAMES,
    /** The figures, the history and the slowest requests. */
    DETAILS
  }

  public static Question ofFigures(SeriesFilter filter) {
    return new Question(filter, Part.FIGURES, 0);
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
    return parameters.isEmpty() ? "" : "?" + String.join("&", parameters);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
