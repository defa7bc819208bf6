package io.github.watermarks.internal.snapshot;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An operator over a count window, after a restore. A snapshot has too little to fill the ring of a
 * special path. So the general state gives the results until a new ring has seen a whole window.
 */
public final class RestoredOperator<T, R> implements OperatorState<T, R> {
  private final Supplier<? extends OperatorState<T, R>> rings;
  private final int size;
  private OperatorState<T, R> current;

  /** Null before the first element, and once it has taken over. */
  private @Nullable OperatorState<T, R> ring;

  private int seen;

  private RestoredOperator(
      OperatorState<T, R> general, Supplier<? extends OperatorState<T, R>> rings, int size) {
    this.current = general;
    this.rings = rings;
    this.size = size;
  }

  /** Reads the state of an operator, which is one of these only if it has a special path. */
  public static <T, R> OperatorState<T, R> read(
      SnapshotReader in,
      Function<Origin, ? extends OperatorState<T, R>> states,
      Origin origin,
      long savedAt) {
    OperatorState<T, R> state = states.apply(origin);
    OperatorState<T, R> general = state.window() == null ? states.apply(origin.general()) : state;
    in.window(requireNonNull(general.window()), savedAt);
    return general == state
        ? state
        : new RestoredOperator<>(general, () -> states.apply(origin), in.countOfFirstWindow());
  }

  @Override
  public @Nullable R next(T element, long now) {
    if (seen == size) {
      return current.next(element, now);
    }
    OperatorState<T, R> filling = ring == null ? rings.get() : ring;
    int before = seen;
    // The two may disagree on an element that fails, so then the ring starts again.
    ring = null;
    seen = 0;
    R result = current.next(element, now);
    try {
      var unused = filling.next(element, now);
    } catch (RuntimeException failure) {
      return result;
    }
    seen = before + 1;
    current = seen == size ? filling : current;
    ring = seen == size ? null : filling;
    return result;
  }

  @Override
  public @Nullable WindowState<?, ?> window() {
    return current.window();
  }

  @Override
  public OperatorState<?, ?> unwrapped() {
    return current.unwrapped();
  }
}
