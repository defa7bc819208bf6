package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import java.util.List;

/** An objective, with the instance that it is of. */
public record InstanceObjective(String instanceName, ObjectiveStatus status) {
  public static List<InstanceObjective> allOf(PeerReply reply) {
    return reply.objectives().stream()
        .map(status -> new InstanceObjective(reply.name(), status))
        .toList();
  }
}
