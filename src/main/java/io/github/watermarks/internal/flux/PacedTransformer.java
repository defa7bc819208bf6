package io.github.watermarks.internal.flux;

import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/**
 * Runs an {@link OperatorState} for each subscription, at the subscriber's pace.
 *
 * @param filters whether an element with no result will never be emitted, and so is discarded
 */
public record PacedTransformer<T, R>(
    String name,
    Timing timing,
    List<? extends Term<?>> terms,
    Function<Origin, ? extends OperatorState<T, R>> states,
    boolean filters)
    implements Function<Flux<T>, Flux<R>> {
  @Override
  public Flux<R> apply(Flux<T> source) {
    return new FluxPaced<>(notNull(source, "source"), this);
  }

  @Override
  public String toString() {
    return name;
  }
}
