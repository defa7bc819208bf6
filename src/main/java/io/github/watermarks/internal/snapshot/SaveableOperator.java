package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The state of an operator with one window. */
public final class SaveableOperator<T, R> implements OperatorState<T, R>, Saveable {
  private final Function<Origin, ? extends OperatorState<T, R>> states;
  private final Origin origin;
  private OperatorState<T, R> state;

  public SaveableOperator(
      OperatorState<T, R> state,
      Function<Origin, ? extends OperatorState<T, R>> states,
      Origin origin) {
    this.state = state;
    this.states = states;
    this.origin = origin;
  }

  @Override
  public @Nullable R next(T element, long now) {
    return state.next(element, now);
  }

  @Override
  public void save(SnapshotWriter out) {
    out.window(state, origin.clocks().now());
  }

  @Override
  public void load(SnapshotReader in, long age) {
    state = RestoredOperator.read(in, states, origin, origin.clocks().now() - age);
  }
}
