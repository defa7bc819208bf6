package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.operator.KeyLimits;
import io.github.watermarks.internal.tracker.KeyedWindows;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import reactor.core.publisher.Flux;

/**
 * A {@link Tracker} for each key, such as a route, tenant or device, with a bound on the keys.
 *
 * <p><strong>Keys</strong> are compared by {@code equals}, and follow the rules of {@link
 * Watermarks#perKey(Function, WindowOperator, int, Duration) perKey}. Only a store makes one.
 * Forgotten keys give their memory back a few at a time, as others are stored or read, so there is
 * nothing to close.
 *
 * <p><strong>Threads:</strong> each key has the guarantees of a {@link Tracker}, and stores to
 * different keys do not wait for each other. What covers all keys takes them one at a time.
 *
 * @param <K> the type of key
 * @param <T> the type of element
 * @param <R> the type of result
 * @since 0.2.0
 */
public final class KeyedTracker<K, T, R> implements Restorable {

  private final KeyedWindows<K, T, R> windows;

  private KeyedTracker(KeyedWindows<K, T, R> windows) {
    this.windows = windows;
  }

  /**
   * Makes an empty tracker for up to 1,000,000 keys. A key goes when its time window has emptied.
   *
   * @param statistic what to compute for each key, over which window
   * @param <K> the type of key
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the tracker
   */
  public static <K, T, R> KeyedTracker<K, T, R> of(
      WindowStatistic<? super T, ? extends R> statistic) {
    return of(statistic, KeyLimits.DEFAULT.maxKeys(), KeyLimits.DEFAULT.idle());
  }

  /**
   * Like {@link #of(WindowStatistic)}, with a limit of your own, and forgetting keys that are idle.
   *
   * @param statistic what to compute for each key, over which window
   * @param maxKeys how many keys may be held at once; positive
   * @param idle how long after its last element a key is forgotten; positive
   * @param <K> the type of key
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the tracker
   * @throws IllegalArgumentException if {@code maxKeys} or {@code idle} is not positive
   */
  public static <K, T, R> KeyedTracker<K, T, R> of(
      WindowStatistic<? super T, ? extends R> statistic, int maxKeys, Duration idle) {
    return new KeyedTracker<>(
        new KeyLimits(maxKeys, idle)
            .tracked(WindowStatistic.<T, R>computationOf(statistic), "KeyedTracker"));
  }

  /**
   * Adds an element to a key's window, as {@link Tracker#store} does.
   *
   * @param key the key
   * @param element the element
   * @throws IllegalStateException an overflow error, if there would be too many keys or the window
   *     would pass {@link Window#maxRetained}; the tracker stays as it was
   */
  public void store(K key, T element) {
    windows.store(notNull(key, "key"), notNull(element, "element"));
  }

  /**
   * Reads the statistic of a key's window as it is now.
   *
   * @param key the key
   * @return the result, or empty if there is no such key or it has no result
   */
  public Optional<R> value(K key) {
    return windows.value(notNull(key, "key"));
  }

  /**
   * Reads every key. If a combiner or reducer throws for one, so does this call, and a suppressed
   * exception names the key.
   *
   * @return an immutable copy of the keys that have a result, in no particular order
   */
  public Map<K, R> values() {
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
   * Like {@link Tracker#changes} for one key. It can start before the key exists, and outlives the
   * key's being forgotten or removed.
   *
   * @param key the key
   * @return the values, no two in a row equal
   */
  public Flux<Optional<R>> changes(K key) {
    return windows.changes(notNull(key, "key"));
  }

  /**
   * Emits the current result of each key and then each change, with {@code Optional.empty()} when a
   * key's result ends. All keys share one timer.
   *
   * <pre>
   * store     --a3----b8--------------
   * changes   --a(3)--b(8)--a()--b()--   over time
   * </pre>
   *
   * <p><strong>Demand:</strong> a subscriber that is busy or has no demand gets the latest of each
   * key when it is ready. It never overflows.
   *
   * <p><strong>Errors:</strong> those of {@link Tracker#changes}.
   *
   * @return the changes, no two in a row equal for one key
   */
  public Flux<Keyed<K, Optional<R>>> changes() {
    return windows.allChanges();
  }

  /**
   * Like {@link Tracker#snapshot}. It is consistent for each key, and holds one key at a time.
   *
   * @param codecs for the types of key, element or reduced value that have no built-in one
   * @return the snapshot
   * @throws IllegalArgumentException if a type has no codec
   */
  @Override
  public byte[] snapshot(Codec<?>... codecs) {
    return windows.snapshot(Codec.unwrap(codecs));
  }

  /**
   * Like {@link Tracker#restore}: the snapshot's keys replace this tracker's. Idle keys age as time
   * windows do, and the limits on keys may differ as long as the keys fit. A key whose newest
   * timestamp is past {@code maxAhead} is left out.
   *
   * <p>Keys come back as the type that they were saved as. An {@code Integer} key does not equal a
   * {@code Long} one, so after such a change the old keys stay, unreachable, until they are
   * forgotten or {@link #reset}.
   *
   * @param snapshot that of a keyed tracker with the same statistic and window
   * @param codecs those that it was taken with, in the same order
   * @throws IllegalArgumentException if it cannot be restored; the tracker then stays as it was
   */
  @Override
  public void restore(byte[] snapshot, Codec<?>... codecs) {
    windows.restore(notNull(snapshot, "snapshot"), Codec.unwrap(codecs));
  }
}
