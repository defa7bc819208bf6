package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.support.Instance;

/** Answers a question from this instance's own figures. */
public record OwnReplies(Instance instance, SeriesWindows series) {
  public PeerReply to(Question question) {
    return new PeerReply(
        instance.id(), instance.name(), series.spans(), series.read(question.filter()));
  }
}
