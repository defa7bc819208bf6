package io.github.watermarks.spring.internal.fleet;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.github.watermarks.spring.internal.support.Spans;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What became of one listed URL, as an answer shows it.
 *
 * @param merged whether its instance is in the result, which it then is once
 * @param problem why it is not
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record PeerStatus(
    String url, @Nullable String instanceName, boolean merged, @Nullable String problem) {

  private static final String OTHER_WINDOWS = "has other windows: ";

  /** One that has other windows is left out, but is well. */
  boolean hasFailed() {
    return problem != null && !problem.startsWith(OTHER_WINDOWS);
  }

  static PeerStatus failed(String url, String problem) {
    return new PeerStatus(url, null, false, problem);
  }

  static PeerStatus of(String url, PeerReply reply, List<Duration> windows) {
    if (!reply.windows().equals(windows)) {
      String others = reply.windows().stream().map(Spans::label).collect(Collectors.joining(", "));
      return new PeerStatus(url, reply.name(), false, OTHER_WINDOWS + others);
    }
    return new PeerStatus(url, reply.name(), true, null);
  }
}
