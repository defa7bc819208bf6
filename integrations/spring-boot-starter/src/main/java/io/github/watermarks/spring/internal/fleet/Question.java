package io.github.watermarks.spring.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.watermarks.spring.internal.latency.SeriesFilter;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What an instance asks of a peer. */
public record Question(SeriesFilter filter) {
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
    return parameters.isEmpty() ? "" : "?" + String.join("&", parameters);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
