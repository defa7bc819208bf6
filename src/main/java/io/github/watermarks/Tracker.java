package io.github.watermarks;

import static io.github.watermarks.Arguments.notNull;

import io.github.watermarks.flux.SharedWindow;
import java.util.Optional;
import reactor.core.publisher.Flux;

/**
 * Any statistic over a window that many threads store into and read.
 *
 * <p><strong>Threads:</strong> {@link #store}, {@link #value} and {@link #reset} are linearizable,
 * and safe on Reactor's non-blocking threads. They take one short lock, under which the statistic's
 * comparator or function runs; that must be quick, and must not call the tracker.
 *
 * <p><strong>Subscribers</strong> are called outside the lock, on a thread that stores, resets or
 * requests, or on the window's scheduler. One that has no demand, throws, cancels or calls the
 * tracker back never blocks or fails a store. Put {@code publishOn} before slow work.
 *
 * <p><strong>Cost:</strong> a store or a read costs what the statistic does for one element. With
 * no subscribers there is no timer, so a tracker needs no closing; expired elements then go at the
 * next store or read.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 */
public final class Tracker<T, R> {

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
    notNull(statistic, "statistic");
    return new Tracker<>(
        new SharedWindow<>(statistic.accumulators(), statistic.window().scheduler(), false));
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
   * <p><strong>Errors:</strong> it fails only if the scheduler rejects the timer, and never
   * completes.
   *
   * @return the values, no two in a row equal
   */
  public Flux<Optional<R>> changes() {
    return window.changes();
  }
}
