package io.github.watermarks.core.ranks.rings;

import io.github.watermarks.core.ranks.Quantiles;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles of a large count window: a {@link SortedRing} until that is at its largest, and a
 * {@link BandedRing} from then on. A key that has only a few numbers thus pays for no bands.
 */
public final class GrowingRing<T, R> implements OperatorState<T, R> {

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final Quantiles<R> quantiles;
  private OperatorState<T, R> ring;

  /** For a count window of more than {@link SortedRing#LARGEST} that skips nothing. */
  public GrowingRing(
      WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, Quantiles<R> quantiles) {
    this.window = window;
    this.valueOf = valueOf;
    this.quantiles = quantiles;
    this.ring = new SortedRing<>(window, valueOf, quantiles);
  }

  @Override
  public @Nullable R next(T element, long now) {
    if (ring instanceof SortedRing<T, R> sorted && sorted.size() == SortedRing.LARGEST) {
      BandedRing<T, R> banded = new BandedRing<>(window, valueOf, quantiles);
      sorted.keys().forEachOrdered(banded::add);
      ring = banded;
    }
    return ring.next(element, now);
  }
}
