package io.github.watermarks.spring.internal.notify;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Change;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One JSON object for each change. Slack and Mattermost show its {@code text}. */
record Webhook(Wording wording) implements Protocol {

  @Override
  public Optional<Duration> repeatsEvery() {
    return Optional.empty();
  }

  @Override
  public Message next(List<Change> waiting, List<Alert> firing) {
    Change change = waiting.get(0);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put(
        "text",
        Wording.plain(change.inWords())
            + wording.linkTo(change.alert()).map(link -> " " + link).orElse(""));
    json.put("id", change.alert().id());
    json.put("instanceName", change.alert().instanceName());
    json.put("firing", change.alert().isFiring());
    json.put("since", change.at().toString());
    json.put("count", change.reason().count());
    json.put("bad", change.reason().bad());
    return new Message(json, List.of(change));
  }
}
