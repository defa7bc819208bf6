package io.github.watermarks.spring.internal.fleet;

import static io.github.watermarks.spring.internal.support.Settings.require;

import io.github.watermarks.spring.internal.support.Settings;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The other instances.
 *
 * @param peers URLs of the instances' watermarks endpoints. This instance may be among them.
 * @param timeout Time that a peer has for its whole answer, with a unit.
 * @param maxReply Size that a peer's answer may have.
 */
@ConfigurationProperties("watermarks.fleet")
public record FleetProperties(
    @DefaultValue List<URI> peers,
    @DefaultValue("2s") String timeout,
    @DefaultValue("16MB") DataSize maxReply) {
  /** Checks the values. */
  public FleetProperties {
    peers =
        peers.stream()
            .flatMap(Stream::ofNullable)
            .filter(url -> !url.toString().isEmpty())
            .toList();
    for (URI peer : peers) {
      require(
          PeerClient.isUsable(peer),
          "fleet.peers",
          PeerClient.USABLE,
          PeerClient.withoutSecrets(peer));
    }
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
}
