package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.tracker.SharedWindow;
import java.util.Optional;
import reactor.core.publisher.Flux;

/**
 * Any statistic over a window that many threads store into and read.
 *
 * <p><strong>Threads:</strong> {@link #store}, {@link #value} and {@link #reset} are linearizable
 * (sums up to rounding), and safe on Reactor's non-blocking threads. Stores do not contend over
 * {@link Window#all()} or a time window with a {@linkplain Window#resolution resolution}, unless
 * the statistic is an exact quantile, a reduction or an {@code ewma(alpha)}, or {@link #changes}
 * has a subscriber. Otherwise they take one short lock. The statistic's functions may run under a
 * lock and on several threads at once: they must be quick. If one calls the tracker, that call
 * throws an {@link IllegalStateException}.
 *
 * <p><strong>Subscribers</strong> are called outside the lock, on a thread that stores, reads,
 * resets or requests, or on the window's scheduler. One that has no demand, throws, cancels or
 * calls the tracker back never blocks or fails a store. Put {@code publishOn(scheduler, 1)} before
 * slow work.
 *
 * <p><strong>Cost:</strong> a store or a read costs what the statistic does for one element. With
 * no subscribers there is no timer, so a tracker needs no closing; expired elements then go at the
 * next store or read.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 * @since 0.1.0
 */
public final class Tracker<T, R> implements Restorable {

  private final SharedWindow<T, R> window;

  private Tracker(SharedWindow<T, R> window) {
    this.window = window;
  }

  /**
   * Makes an empty tracker.
   *
   * @param statistic what to compute, over which window
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the tracker
   */
  public static <T, R> Tracker<T, R> of(WindowStatistic<? super T, ? extends R> statistic) {
    return new Tracker<>(WindowStatistic.<T, R>computationOf(statistic).tracked());
  }

  /**
   * Adds an element. If the statistic's comparator or function throws, so does this call, and the
   * tracker stays as it was.
   *
   * @param element the element
   * @throws IllegalStateException an overflow error, if the window would pass {@link
   *     Window#maxRetained}; the tracker stays as it was
   */
  public void store(T element) {
    window.store(notNull(element, "element"));
  }

  /**
   * Reads the statistic of the window as it is now.
   *
   * @return the result, or empty while the window is empty or below its {@link Window#minCount}
   */
  public Optional<R> value() {
    return window.value();
  }

  /** Empties the window. An event-time window also forgets its newest timestamp. */
  public void reset() {
    window.reset();
  }

  /**
   * Emits the current {@link #value}, and then each change by a store, an expiry or a reset.
   *
   * <pre>
   * store     ----3----5------------------
   * changes   -()-(3)--(8)-----(5)--()----   a sum over time
   * </pre>
   *
   * <p><strong>Demand:</strong> a subscriber that is busy or has no demand gets the latest value
   * when it is ready. It never overflows.
   *
   * <p><strong>Errors:</strong> it fails if the scheduler rejects the timer, or with what a
   * combiner or reducer throws for a result. It never completes.
   *
   * @return the values, no two in a row equal
   */
  public Flux<Optional<R>> changes() {
    return window.changes();
  }

  /**
   * Saves what the window holds, in a format that every later release reads. Other threads may go
   * on storing. If a codec throws, so does this call, and nothing is lost.
   *
   * @param codecs for the types of element or reduced value that have no {@linkplain Codec built-in
   *     one}. Statistics by number keep no elements, and need none.
   * @return the snapshot, of at most 1 GiB. Making it takes twice its size in heap.
   * @throws IllegalArgumentException if a type has no codec
   */
  @Override
  public byte[] snapshot(Codec<?>... codecs) {
    return window.snapshot(Codec.unwrap(codecs));
  }

  /**
   * Replaces the contents with those of a snapshot, and goes on as the tracker that took it would
   * have. That shows in {@link #changes}, and is no new high. A time window ages by the wall-clock
   * time since the snapshot.
   *
   * @param snapshot that of the same statistic and window. {@code minCount}, {@code maxRetained},
   *     {@code maxAhead}, {@code onIgnored} and the quantiles to report may differ, as long as the
   *     contents fit.
   * @param codecs those that it was taken with, in the same order
   * @throws IllegalArgumentException if it is cut short, damaged, of a later version, of another
   *     statistic or window, past {@code maxAhead}, or does not fit; the tracker stays as it was
   */
  @Override
  public void restore(byte[] snapshot, Codec<?>... codecs) {
    window.restore(notNull(snapshot, "snapshot"), Codec.unwrap(codecs));
  }
}
