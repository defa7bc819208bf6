package io.github.watermarks.core.order;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.state.Tally;
import org.jspecify.annotations.Nullable;

/** Takes the elements that the best of the newest slice makes moot, and so keeps nothing. */
final class FloorTally<T> implements Tally<T> {

  private final Extreme<T> extreme;
  private @Nullable T floor;

  FloorTally(Extreme<T> extreme) {
    this.extreme = extreme;
  }

  @Override
  public boolean open() {
    floor = extreme.floor();
    return floor != null;
  }

  @Override
  public boolean prepare(T element) {
    return extreme.order().isMoot(element, requireNonNull(floor));
  }

  @Override
  public void commit(T element, long now) {}

  @Override
  public void drain() {
    floor = null;
  }
}
