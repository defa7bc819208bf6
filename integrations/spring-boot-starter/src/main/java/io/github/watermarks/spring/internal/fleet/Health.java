package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.loop.LoopLag;
import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import io.github.watermarks.spring.internal.request.Stuck;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How an instance stands, apart from its series. */
public record Health(
    List<ObjectiveStatus> objectives,
    List<Alert> alerts,
    List<Stuck> stuck,
    @Nullable LoopLag loopLag) {

  public static final Health UNKNOWN = new Health(List.of(), List.of(), List.of(), null);

  /** That of one instance. */
  public record Of(String instanceName, Health health) {
    public Of(PeerReply reply) {
      this(reply.name(), reply.health());
    }
  }
}
