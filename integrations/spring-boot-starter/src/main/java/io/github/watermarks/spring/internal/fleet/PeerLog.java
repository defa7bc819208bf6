package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.support.LogText;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Logs one line when a peer starts to fail, and one when it is back. */
final class PeerLog {
  private static final Log LOG = LogFactory.getLog(PeerLog.class);

  private final Set<String> failing = new HashSet<>();

  /** Takes all the peers of a round. One that is no longer listed is forgotten. */
  synchronized void note(List<PeerStatus> peers) {
    for (PeerStatus peer : peers) {
      if (!peer.merged() && failing.add(peer.url())) {
        LOG.warn("The peer " + LogText.of(peer.url()) + " is left out: " + peer.problem());
      } else if (peer.merged() && failing.remove(peer.url())) {
        LOG.info("The peer " + LogText.of(peer.url()) + " is back");
      }
    }
    failing.retainAll(peers.stream().map(PeerStatus::url).collect(Collectors.toSet()));
  }
}
