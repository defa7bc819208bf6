package io.github.watermarks.internal.statistic.extreme;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.statistic.fold.ValueFold;
import io.github.watermarks.internal.window.Boxes;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The best k elements of any window.
 *
 * <ul>
 *   <li>Time: amortised O(k), whatever the shape of the input.
 *   <li>Space: each element, or k for each slice.
 * </ul>
 */
public final class Top<T> extends ValueFold<T, T, Leaders<T>, List<T>> {
  private final Order<T> order;
  private final int k;

  public Top(WindowSpec<?> window, Order<T> order, int k) {
    super(window, () -> new Leaders<>(order, k), true);
    this.order = order;
    this.k = k;
  }

  /** Lets the comparator refuse an element that clashes with one in the window. */
  @Override
  protected T entryOf(T element, long horizon) {
    Leaders<T> slice = newestSlice();
    T rival = newestAfter(horizon) <= 0 ? element : slice == null ? newestEntry() : slice.get(0);
    int unused = order.compare(element, rival);
    return element;
  }

  @Override
  public boolean comparesWithItself(T element) {
    return order.comparesWithItself(element);
  }

  @Override
  public List<T> apply(Leaders<T> older, Leaders<T> newer) {
    return older.with(newer);
  }

  @Override
  public List<T> copy(List<T> result, UnaryOperator<Object> copier) {
    return result.stream().map(element -> StatisticState.copyOf(element, copier)).toList();
  }

  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    Leaders<T> slice = newestSlice();
    return slice == null || slice.size() < k
        ? null
        : new BelowTheLast<>(order, slice.get(k - 1), deadline);
  }

  @Override
  protected void saveValue(ContentsWriter out, T element) {
    out.object(element);
  }

  @Override
  protected T loadValue(ContentsReader in, long stamp) {
    T element = in.typedObject();
    order.vet(element);
    return element;
  }

  /** The worst first, so that adding them again settles ties in the same way. */
  @Override
  protected void saveSlice(ContentsWriter out, long stamp, Leaders<T> slice) {
    out.whole(slice.size());
    for (int i = slice.size() - 1; i >= 0; i--) {
      out.whole(slice.stamp(i) - stamp);
      out.object(slice.get(i));
    }
  }

  @Override
  protected long loadSlice(ContentsReader in, long stamp, Leaders<T> slice) {
    for (long left = in.whole(1, k); left > 0; left--) {
      slice.add(stamp + in.whole(0, NEVER / 2), loadValue(in, stamp));
    }
    return slice.size();
  }

  /** Takes the elements that are worse than the last of a full slice, and so keeps nothing. */
  private record BelowTheLast<T>(Order<T> order, T last, long deadline) implements WriteBuffer<T> {
    @Override
    public boolean prepare(T element) {
      return !Boxes.isNaN(element) && order.compare(element, last) < 0;
    }

    @Override
    public void commit(T element, long now) {}

    @Override
    public void drain() {}
  }
}
