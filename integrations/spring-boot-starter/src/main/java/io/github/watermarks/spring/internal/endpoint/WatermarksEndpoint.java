package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.fleet.Question;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;

/**
 * The endpoint as JMX has it. On the web, {@link WebExtension} takes the place of each operation.
 */
@Endpoint(id = "watermarks")
public final class WatermarksEndpoint {
  private final Answers answers;

  WatermarksEndpoint(Answers answers) {
    this.answers = answers;
  }

  @ReadOperation
  public Json.Report report() {
    return answers.report(SeriesFilter.ALL);
  }

  @ReadOperation
  public Json.@Nullable Fleet fleet(@Selector String scope) {
    return scope.equals("fleet") ? answers.fleet(SeriesFilter.ALL).block() : null;
  }

  @ReadOperation(produces = "application/octet-stream")
  public byte @Nullable [] forPeer(@Selector String scope, @Selector String version) {
    return answers
        .forPeer(version, Question.ofFigures(SeriesFilter.ALL))
        .filter(reply -> scope.equals(ReplyFormat.PATH))
        .map(Supplier::get)
        .orElse(null);
  }
}
