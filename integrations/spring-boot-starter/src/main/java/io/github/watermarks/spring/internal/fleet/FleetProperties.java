package io.github.watermarks.spring.internal.fleet;

import static io.github.watermarks.spring.internal.support.Settings.require;

import io.github.watermarks.spring.internal.support.Settings;
import io.github.watermarks.spring.internal.support.Urls;
import java.net.URI;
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
 * @param sslBundle Name of the SSL bundle with which to reach peers over https.
 */
@ConfigurationProperties("watermarks.fleet")
public record FleetProperties(
    @DefaultValue List<String> peers,
    @DefaultValue Map<String, String> headers,
    @DefaultValue("2s") String timeout,
    @DefaultValue("16MB") DataSize maxReply,
    @DefaultValue("") String sslBundle) {

  /** Leaves out the blank entry of a stray comma. */
  public FleetProperties {
    peers = peers.stream().flatMap(Stream::ofNullable).filter(url -> !url.isBlank()).toList();
  }

  /**
   * They are bound as text, since Boot would quote one that it cannot convert, with any password.
   */
  public List<URI> urls() {
    return peers.stream().map(text -> Urls.parse(text, "fleet.peers")).toList();
  }

  /** Apart from the binding, whose failures Boot reports with a value that may be a secret. */
  void check() {
    for (URI peer : urls()) {
      String flaw = PeerUrls.flawOf(peer);
      if (flaw != null) {
        throw Settings.invalid("fleet.peers", flaw, Urls.withoutSecrets(peer));
      }
    }
    Settings.requireHeaders(headers, "fleet.headers");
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
}
