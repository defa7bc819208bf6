package io.github.watermarks.spring;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;

/**
 * Says where the other instances are. A bean of this type takes the place of the property {@code
 * watermarks.fleet.peers}. Its methods are called for each round of questions, and may block.
 *
 * @since 0.3.0
 */
@FunctionalInterface
public interface FleetPeers {

  /**
   * The instances to ask. This one may be among them, and one that is listed twice counts once.
   *
   * @return the URLs of their {@code watermarks} endpoints
   * @throws IOException if they cannot be looked up, which the fleet's report then says
   */
  List<URI> urls() throws IOException;

  /**
   * Headers to send, such as credentials. They add to {@code watermarks.fleet.headers}, and win
   * over those. No proxy is used and no redirect followed, so only the peer gets them.
   *
   * @param peer one of the URLs
   * @return each header's value by its name; none by default
   */
  default Map<String, String> headers(URI peer) {
    return Map.of();
  }
}
