package io.github.watermarks.internal.statistic.ring;

import static java.util.stream.Collectors.toCollection;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.NumberPartial;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NumberPartial} over the last n numbers, with no stamps and no tree to keep.
 *
 * <ul>
 *   <li>Invariant: the ring holds the start of a newer block before the cursor, which one running
 *       partial folds, and the rest of an older block from it on, with a partial for each suffix.
 *   <li>Time: amortised O(1), with an O(n) scan every n elements.
 *   <li>Space: O(n) partials, once the ring is full.
 *   <li>Paper: Tangwongsan, Hirzel and Schneider, "Low-latency sliding-window aggregation in
 *       worst-case constant time", 2017, which describes this baseline.
 * </ul>
 */
public final class TwoStacks<T, P extends NumberPartial<P>, R> implements NumberRing<T, R> {

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final NumberEntries<P> fold;
  private final BiFunction<P, P, R> finish;
  private final P newer;
  private double[] numbers = new double[1];
  private int cursor;

  /** Those of the newer block, or null if it has none. */
  private @Nullable BitSet holes;

  /** The k-th is of the older block's last k numbers. There are none while the ring fills. */
  private List<P> suffixes = List.of();

  /** For a count window that skips no NaN, and a statistic that looks at no stamp. */
  public TwoStacks(
      WindowSpec<?> window,
      ToDoubleFunction<? super T> valueOf,
      NumberEntries<P> fold,
      BiFunction<P, P, R> finish) {
    this.window = window;
    this.valueOf = valueOf;
    this.fold = fold;
    this.finish = finish;
    this.newer = fold.empty();
  }

  @Override
  public @Nullable R next(T element, long now) {
    add(element);
    return cursor > suffixes.size() && cursor < window.minCount() ? null : result(cursor);
  }

  @Override
  public void add(T element) {
    double number = valueOf.applyAsDouble(element);
    if (cursor == numbers.length) {
      makeRoom();
    }
    numbers[cursor++] = number;
    newer.add(0, number);
  }

  @Override
  public void addHole() {
    if (cursor == numbers.length) {
      makeRoom();
    }
    holes = holes == null ? new BitSet() : holes;
    holes.set(cursor++);
  }

  @Override
  public R result(int held) {
    return cursor <= suffixes.size()
        ? finish.apply(suffixes.get(suffixes.size() - cursor), newer)
        : finish.apply(newer, fold.empty());
  }

  @Override
  public void save(ContentsWriter out, BitSet leftOut) {
    new Places(window, suffixes.isEmpty() ? cursor : window.size(), cursor)
        .saveNumbers(out, slot -> numbers[slot], leftOut);
  }

  private void makeRoom() {
    if (cursor < window.size()) {
      numbers = Arrays.copyOf(numbers, Math.min(window.size(), 4 * cursor));
      return;
    }
    if (suffixes.isEmpty()) {
      suffixes = Stream.generate(fold::empty).limit(cursor).collect(toCollection(ArrayList::new));
    }
    // The oldest number is about to leave, so no suffix needs it.
    for (int k = 1; k < cursor; k++) {
      if (holes != null && holes.get(cursor - k)) {
        suffixes.get(k).clear();
        suffixes.get(k).addAll(suffixes.get(k - 1));
      } else {
        suffixes.get(k).setToPrepended(0, numbers[cursor - k], suffixes.get(k - 1));
      }
    }
    holes = null;
    newer.clear();
    cursor = 0;
  }
}
