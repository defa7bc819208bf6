package io.github.watermarks.spring.internal.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.support.LogText;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The words and the link of a notice. */
record Wording(Optional<URI> page) {

  /**
   * Slack and Mattermost make a mention of the first, and a link of the others. A space of no width
   * keeps them text.
   */
  private static final Pattern MARKUP =
      Pattern.compile("@|:(?=//)|](?=\\s*[(\\[:])|(?i)\\b(?:www(?=\\.)|mailto(?=:))");

  /** Text that a chat shows as it is. */
  static String plain(String text) {
    return MARKUP
        .matcher(LogText.of(text))
        .replaceAll("$0\u200b")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  /** To the alert's route on the page, or else to the page. */
  Optional<String> linkTo(Alert alert) {
    SeriesId route = alert.reason().route();
    return page.map(
        url ->
            route == null
                ? url.toString()
                : url
                    + "?name="
                    + encode(route.name())
                    + route.tags().entrySet().stream()
                        .map(tag -> "&tag=" + encode(tag.getKey() + ":" + tag.getValue()))
                        .collect(Collectors.joining()));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("*", "%2A");
  }
}
