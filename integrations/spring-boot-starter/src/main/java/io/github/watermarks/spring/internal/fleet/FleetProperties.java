package io.github.watermarks.spring.internal.fleet;

import static io.github.watermarks.spring.internal.support.Settings.require;

import io.github.watermarks.spring.internal.support.LogText;
import io.github.watermarks.spring.internal.support.Settings;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The other instances.
 *
 * @param peers URLs of the instances' watermarks endpoints. This instance may be among them.
 * @param headers Headers to send to each peer, such as Authorization.
 * @param timeout Time that a peer has for its whole answer, with a unit.
 * @param maxReply Size that a peer's answer may have.
 */
@ConfigurationProperties("watermarks.fleet")
public record FleetProperties(
    @DefaultValue List<URI> peers,
    @DefaultValue Map<String, String> headers,
    @DefaultValue("2s") String timeout,
    @DefaultValue("16MB") DataSize maxReply) {
  /** Leaves out the blank entry of a stray comma. */
  public FleetProperties {
    peers =
        peers.stream()
            .flatMap(Stream::ofNullable)
            .filter(url -> !url.toString().isEmpty())
            .toList();
  }

  /** Apart from the binding, whose failures Boot reports with a value that may be a secret. */
  void check() {
    for (URI peer : peers) {
      String flaw = PeerUrls.flawOf(peer);
      if (flaw != null) {
        throw Settings.invalid("fleet.peers", flaw, PeerUrls.withoutSecrets(peer));
      }
    }
    headers.forEach(FleetProperties::checkHeader);
    Settings.duration(timeout, 1, "fleet.timeout");
    require(
        maxReply.toKilobytes() >= 1 && maxReply.toGigabytes() < 1,
        "fleet.max-reply",
        "at least 1KB and under 1GB",
        maxReply);
  }

  Duration patience() {
    return Settings.duration(timeout, 1, "fleet.timeout");
  }

  @Override
  public String toString() {
    return "FleetProperties[" + peers.size() + " peers, headers " + headers.keySet() + "]";
  }

  private static void checkHeader(String name, String value) {
    try {
      HttpRequest.newBuilder().header(name, value);
    } catch (IllegalArgumentException quotesTheValue) {
      throw Settings.invalid(
          "fleet.headers." + LogText.of(name),
          "a header that a client may send, on one line",
          "not");
    }
  }
}
