package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.operator.KeyLimits;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.tracker.KeyedWindows;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import reactor.core.publisher.Flux;

/**
 * A {@link HighWaterMark} for each key, with the keys and guarantees of a {@link KeyedTracker}.
 *
 * @param <K> the type of key
 * @param <T> the type of element
 * @since 0.2.0
 */
public final class KeyedHighWaterMark<K, T> implements Restorable {

  private final KeyedWindows<K, T, T> windows;

  private KeyedHighWaterMark(Window<? super T> window, Order<T> order, KeyLimits limits) {
    this.windows =
        limits.tracked(
            WindowStatistic.<T, T>computationOf(WindowStatistic.extreme(window, order)),
            "KeyedHighWaterMark");
  }

  /**
   * Makes empty high water marks in natural order, for up to 1,000,000 keys.
   *
   * @param window which elements count
   * @param <K> the type of key
   * @param <T> the type of element
   * @return the tracker
   */
  public static <K, T extends Comparable<? super T>> KeyedHighWaterMark<K, T> of(
      Window<? super T> window) {
    return new KeyedHighWaterMark<>(window, Order.<T>natural(), KeyLimits.DEFAULT);
  }

  /**
   * Like {@link #of(Window)}, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements
   * @param <K> the type of key
   * @param <T> the type of element
   * @return the tracker
   */
  public static <K, T> KeyedHighWaterMark<K, T> of(
      Window<? super T> window, Comparator<? super T> order) {
    return new KeyedHighWaterMark<>(
        window, Order.<T>of(notNull(order, "order")), KeyLimits.DEFAULT);
  }

  /**
   * Like {@link #of(Window, Comparator)}, with a limit of your own, and forgetting idle keys.
   *
   * @param window which elements count
   * @param order ranks the elements
   * @param maxKeys how many keys may be held at once; positive
   * @param idle how long after its last element a key is forgotten; positive
   * @param <K> the type of key
   * @param <T> the type of element
   * @return the tracker
   * @throws IllegalArgumentException if {@code maxKeys} or {@code idle} is not positive
   */
  public static <K, T> KeyedHighWaterMark<K, T> of(
      Window<? super T> window, Comparator<? super T> order, int maxKeys, Duration idle) {
    return new KeyedHighWaterMark<>(
        window, Order.<T>of(notNull(order, "order")), new KeyLimits(maxKeys, idle));
  }

  /**
   * Makes empty low water marks in natural order, for up to 1,000,000 keys.
   *
   * @param window which elements count
   * @param <K> the type of key
   * @param <T> the type of element
   * @return the tracker
   */
  public static <K, T extends Comparable<? super T>> KeyedHighWaterMark<K, T> inverted(
      Window<? super T> window) {
    return new KeyedHighWaterMark<>(window, Order.<T>natural().inverted(), KeyLimits.DEFAULT);
  }

  /**
   * Like {@link #inverted(Window)}, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements
   * @param <K> the type of key
   * @param <T> the type of element
   * @return the tracker
   */
  public static <K, T> KeyedHighWaterMark<K, T> inverted(
      Window<? super T> window, Comparator<? super T> order) {
    return new KeyedHighWaterMark<>(
        window, Order.<T>of(notNull(order, "order")).inverted(), KeyLimits.DEFAULT);
  }

  /**
   * Like {@link #inverted(Window, Comparator)}, with a limit of your own, and forgetting idle keys.
   *
   * @param window which elements count
   * @param order ranks the elements
   * @param maxKeys how many keys may be held at once; positive
   * @param idle how long after its last element a key is forgotten; positive
   * @param <K> the type of key
   * @param <T> the type of element
   * @return the tracker
   * @throws IllegalArgumentException if {@code maxKeys} or {@code idle} is not positive
   */
  public static <K, T> KeyedHighWaterMark<K, T> inverted(
      Window<? super T> window, Comparator<? super T> order, int maxKeys, Duration idle) {
    return new KeyedHighWaterMark<>(
        window, Order.<T>of(notNull(order, "order")).inverted(), new KeyLimits(maxKeys, idle));
  }

  /**
   * Adds an element to a key's window, as {@link KeyedTracker#store} does.
   *
   * @param key the key
   * @param element the element
   * @return whether it is a new high of that key, as for {@link HighWaterMark#store}
   * @throws IllegalStateException an overflow error, if there would be too many keys or the window
   *     would keep too much
   */
  public boolean store(K key, T element) {
    return windows.store(notNull(key, "key"), notNull(element, "element"));
  }

  /**
   * Like {@link KeyedTracker#value}.
   *
   * @param key the key
   * @return the key's mark, if it has one
   */
  public Optional<T> value(K key) {
    return windows.value(notNull(key, "key"));
  }

  /**
   * Like {@link KeyedTracker#values}.
   *
   * @return an immutable copy of the keys that have a mark
   */
  public Map<K, T> values() {
    return windows.values();
  }

  /**
   * Forgets a key and its window, if there is one.
   *
   * @param key the key
   */
  public void remove(K key) {
    windows.remove(notNull(key, "key"));
  }

  /** Forgets every key. */
  public void reset() {
    windows.reset();
  }

  /**
   * Like {@link KeyedTracker#changes(Object)}.
   *
   * @param key the key
   * @return the key's marks, no two in a row equal
   */
  public Flux<Optional<T>> changes(K key) {
    return windows.changes(notNull(key, "key"));
  }

  /**
   * Like {@link KeyedTracker#changes()}.
   *
   * @return the changes, no two in a row equal for one key
   */
  public Flux<Keyed<K, Optional<T>>> changes() {
    return windows.allChanges();
  }

  /**
   * Like {@link HighWaterMark#newHigh}, for all keys. Those of one key come in the order they were
   * stored.
   *
   * @return the new highs
   */
  public Flux<Keyed<K, T>> newHigh() {
    return windows.newMarks();
  }

  /**
   * Like {@link KeyedTracker#snapshot}.
   *
   * @param codecs for the types of key or element that have no built-in one
   * @return the snapshot
   * @throws IllegalArgumentException if a type has no codec
   */
  @Override
  public byte[] snapshot(Codec<?>... codecs) {
    return windows.snapshot(Codec.unwrap(codecs));
  }

  /**
   * Like {@link KeyedTracker#restore}. A restored mark is no new high.
   *
   * @param snapshot that of the same kind of keyed mark over the same window
   * @param codecs those that it was taken with, in the same order
   * @throws IllegalArgumentException if it cannot be restored; the tracker then stays as it was
   */
  @Override
  public void restore(byte[] snapshot, Codec<?>... codecs) {
    windows.restore(notNull(snapshot, "snapshot"), Codec.unwrap(codecs));
  }
}
