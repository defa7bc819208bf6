package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.snapshot.Saveable;
import io.github.watermarks.internal.snapshot.SaveableOperator;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;

/** Runs an {@link OperatorState} at the subscriber's pace. */
public final class PacedTransformer<T, R> extends Transformer<T, R, OperatorState<T, R>> {
  private final Function<Origin, ? extends OperatorState<T, R>> states;
  private final boolean filters;

  /** With {@code filters}, an element with no result will never be emitted, and so is discarded. */
  public PacedTransformer(
      Description description,
      Function<Origin, ? extends OperatorState<T, R>> states,
      boolean filters) {
    super(description);
    this.states = states;
    this.filters = filters;
  }

  public Function<Origin, ? extends OperatorState<T, R>> states() {
    return states;
  }

  public boolean filters() {
    return filters;
  }

  @Override
  OperatorState<T, R> open(Setting setting) {
    return states.apply(setting.origin());
  }

  @Override
  OperatorState<T, R> openSaveable(Setting setting) {
    OperatorState<T, R> state = open(setting);
    return state instanceof Saveable
        ? state
        : new SaveableOperator<>(state, states, setting.origin());
  }

  @Override
  Flux<R> apply(Flux<T> source, Supplier<Run<OperatorState<T, R>>> runs) {
    return new FluxPaced<>(source, this, runs);
  }
}
