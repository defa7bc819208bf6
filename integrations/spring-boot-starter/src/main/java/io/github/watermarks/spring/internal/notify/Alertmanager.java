package io.github.watermarks.spring.internal.notify;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Change;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/**
 * Version 2 of Alertmanager's API. It keeps a state and no list of events, so each request has all
 * that fires, and the ends of those that have cleared. It tells alerts apart by their labels.
 *
 * @param application empty if that has no name
 */
record Alertmanager(Wording wording, String application) implements Protocol {

  static URI endpointOf(URI base) {
    return URI.create(StringUtils.trimTrailingCharacter(base.toString(), '/') + "/api/v2/alerts");
  }

  /**
   * One with no end expires after the owner's {@code resolve_timeout}, which by default is five
   * minutes.
   */
  @Override
  public Optional<Duration> repeatsEvery() {
    return Optional.of(Duration.ofSeconds(30));
  }

  @Override
  public Message next(List<Change> waiting, List<Alert> firing) {
    Map<Map<String, String>, Alert> latest = new LinkedHashMap<>();
    Stream.concat(waiting.stream().map(Change::alert), firing.stream())
        .forEach(alert -> latest.put(labelsOf(alert), alert));
    return new Message(latest.values().stream().map(this::toJson).toList(), waiting);
  }

  private Map<String, String> labelsOf(Alert alert) {
    Map<String, String> labels =
        new TreeMap<>(
            Map.of(
                "alertname",
                Wording.plain(alert.id()),
                "instance",
                Wording.plain(alert.instanceName())));
    if (!application.isEmpty()) {
      labels.put("application", Wording.plain(application));
    }
    return labels;
  }

  private Map<String, Object> toJson(Alert alert) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("labels", labelsOf(alert));
    json.put("annotations", Map.of("summary", Wording.plain(alert.reason().summary())));
    json.put("startsAt", Instant.ofEpochMilli(alert.from()).toString());
    if (alert.until() != null) {
      json.put("endsAt", Instant.ofEpochMilli(alert.until()).toString());
    }
    wording.linkTo(alert).ifPresent(link -> json.put("generatorURL", link));
    return json;
  }
}
