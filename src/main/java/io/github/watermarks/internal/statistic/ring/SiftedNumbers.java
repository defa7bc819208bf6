package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.timeline.SpecialPath;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Runs a {@link NumberRing} over a count window with a {@code where}. */
public final class SiftedNumbers<T, R> implements SpecialPath<T, R> {
  private final WindowSpec<? super T> window;
  private final NumberRing<T, R> ring;
  private final BitSet holes = new BitSet(0);
  private int cursor;
  private int places;
  private int holeCount;

  public SiftedNumbers(WindowSpec<? super T> window, NumberRing<T, R> ring) {
    this.window = window;
    this.ring = ring;
  }

  @Override
  public @Nullable R next(T element, long now) {
    boolean isHole = !window.admits(element);
    if (isHole) {
      ring.addHole();
    } else {
      ring.add(element);
    }
    if (isHole != holes.get(cursor)) {
      holes.flip(cursor);
      holeCount += isHole ? 1 : -1;
    }
    places = Math.max(places, cursor + 1);
    cursor = cursor + 1 == window.size() ? 0 : cursor + 1;
    return places - holeCount < window.minCount() ? null : ring.result(places - holeCount);
  }

  @Override
  public void save(ContentsWriter out) {
    ring.save(out, holes);
  }
}
