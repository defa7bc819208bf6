package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.tracker.SharedWindow;
import java.util.Comparator;
import java.util.Optional;
import reactor.core.publisher.Flux;

/**
 * The highest element of a window that many threads store into, with a flow of its new highs. An
 * {@linkplain #inverted(Window) inverted} mark tracks the lowest, and its "new highs" are new lows.
 *
 * <p>The mark is that of {@link Watermarks#max(Window)}, and a new high is what {@link
 * Watermarks#newHigh(Window)} passes. Threads and subscribers have the guarantees of a {@link
 * Tracker}, and it too needs no closing.
 *
 * <p><strong>Cost:</strong> amortised O(1) a store or read. Over {@link Window#all()} or a time
 * window with a {@linkplain Window#resolution resolution}, most stores and reads take no lock and
 * write nothing, so a comparator may run on several threads at once.
 *
 * @param <T> the type of element
 * @since 0.1.0
 */
public final class HighWaterMark<T> implements Restorable {

  private final SharedWindow<T, T> window;

  private HighWaterMark(Window<? super T> window, Order<T> order) {
    this.window =
        WindowStatistic.<T, T>computationOf(WindowStatistic.extreme(window, order)).tracked();
  }

  /**
   * Makes an empty high water mark, in natural order.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the tracker
   */
  public static <T extends Comparable<? super T>> HighWaterMark<T> of(Window<? super T> window) {
    return new HighWaterMark<>(window, Order.<T>natural());
  }

  /**
   * Makes an empty high water mark, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements
   * @param <T> the type of element
   * @return the tracker
   */
  public static <T> HighWaterMark<T> of(Window<? super T> window, Comparator<? super T> order) {
    return new HighWaterMark<>(window, Order.<T>of(notNull(order, "order")));
  }

  /**
   * Makes an empty low water mark, in natural order.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the tracker
   */
  public static <T extends Comparable<? super T>> HighWaterMark<T> inverted(
      Window<? super T> window) {
    return new HighWaterMark<>(window, Order.<T>natural().inverted());
  }

  /**
   * Makes an empty low water mark, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements; the mark is the lowest
   * @param <T> the type of element
   * @return the tracker
   */
  public static <T> HighWaterMark<T> inverted(
      Window<? super T> window, Comparator<? super T> order) {
    return new HighWaterMark<>(window, Order.<T>of(notNull(order, "order")).inverted());
  }

  /**
   * Adds an element. If the comparator throws, so does this call, and the mark stays as it was.
   *
   * @param element the element
   * @return whether it is a new high: strictly beyond the mark, or the first in an empty window.
   *     Always false while the window is below its {@link Window#minCount}.
   * @throws IllegalStateException an overflow error, if the window would pass {@link
   *     Window#maxRetained}; the mark stays as it was
   */
  public boolean store(T element) {
    return window.store(notNull(element, "element"));
  }

  /**
   * Reads the mark of the window as it is now.
   *
   * @return the mark, or empty while the window is empty or below its {@link Window#minCount}
   */
  public Optional<T> value() {
    return window.value();
  }

  /** Empties the window. An event-time window also forgets its newest timestamp. */
  public void reset() {
    window.reset();
  }

  /**
   * Emits the current {@link #value}, and then each change by a store, an expiry or a reset. Demand
   * and errors are those of {@link Tracker#changes}.
   *
   * <pre>
   * store     ----9----5------------------
   * changes   -()-(9)----------(5)--()----   over time
   * </pre>
   *
   * @return the marks, no two in a row equal
   */
  public Flux<Optional<T>> changes() {
    return window.changes();
  }

  /**
   * Emits every new high from the subscription on, in the order they were stored. It is hot, and
   * never completes.
   *
   * <pre>
   * store     --4--2--4--7--
   * newHigh   --4--------7--
   * </pre>
   *
   * <p><strong>Demand:</strong> up to 65,536 new highs wait for each subscriber.
   *
   * <p><strong>Errors:</strong> a subscriber that falls further behind gets those, then an overflow
   * error. Other subscribers and the stores go on.
   *
   * <p><strong>Discards:</strong> the new highs that wait when a subscriber cancels, and those that
   * an overflow loses.
   *
   * @return the new highs
   */
  public Flux<T> newHigh() {
    return window.newMarks();
  }

  /**
   * Like {@link Tracker#snapshot}.
   *
   * @param codecs for the type of element, unless it has a built-in one
   * @return the snapshot
   * @throws IllegalArgumentException if a type has no codec
   */
  @Override
  public byte[] snapshot(Codec<?>... codecs) {
    return window.snapshot(Codec.unwrap(codecs));
  }

  /**
   * Like {@link Tracker#restore}. The restored mark is no new high.
   *
   * @param snapshot that of the same kind of mark over the same window
   * @param codecs those that it was taken with, in the same order
   * @throws IllegalArgumentException if it cannot be restored; the tracker then stays as it was
   */
  @Override
  public void restore(byte[] snapshot, Codec<?>... codecs) {
    window.restore(notNull(snapshot, "snapshot"), Codec.unwrap(codecs));
  }
}
