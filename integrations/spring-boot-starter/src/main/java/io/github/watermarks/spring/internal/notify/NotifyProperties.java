package io.github.watermarks.spring.internal.notify;

import io.github.watermarks.spring.internal.support.Settings;
import io.github.watermarks.spring.internal.support.Urls;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who is told of alerts.
 *
 * @param webhook URL that gets a POST for each change of an alert.
 * @param alertmanager Base URLs of Prometheus Alertmanagers. Each gets every alert.
 * @param headers Headers to send with both, such as Authorization.
 * @param pageUrl Where people reach the starter's page, for links.
 */
@ConfigurationProperties("watermarks.notify")
record NotifyProperties(
    @DefaultValue("") String webhook,
    @DefaultValue List<String> alertmanager,
    @DefaultValue Map<String, String> headers,
    @DefaultValue("") String pageUrl) {

  Optional<URI> webhookUrl() {
    return webhook.isBlank() ? Optional.empty() : Optional.of(checked(webhook, "webhook", true));
  }

  List<URI> alertmanagerUrls() {
    return Settings.entries(alertmanager).stream()
        .map(text -> checked(text, "alertmanager", false))
        .toList();
  }

  Optional<URI> page() {
    return pageUrl.isBlank() ? Optional.empty() : Optional.of(checked(pageUrl, "page-url", false));
  }

  @Override
  public String toString() {
    return "NotifyProperties[headers " + headers.keySet() + "]";
  }

  /**
   * Apart from the binding, whose failures Boot reports with the value. The whole URL of a webhook
   * is a secret.
   */
  private static URI checked(String text, String name, boolean mayHaveQuery) {
    URI url = Urls.parse(text, "notify." + name);
    boolean isUsable =
        String.valueOf(url.getScheme()).matches("(?i)https?")
            && url.getHost() != null
            && url.getRawUserInfo() == null
            && url.getRawFragment() == null
            && (mayHaveQuery || (url.getRawQuery() == null && !text.contains("@")));
    Settings.require(
        isUsable,
        "notify." + name,
        "an http or https URL with a host, and no user"
            + (mayHaveQuery ? "" : ", query")
            + " or fragment; credentials go into notify.headers",
        "not");
    return url;
  }
}
