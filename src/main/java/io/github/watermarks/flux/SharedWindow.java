package io.github.watermarks.flux;

import io.github.watermarks.core.Accumulator;
import io.github.watermarks.core.Recipe;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;

/**
 * An {@link Accumulator} behind a lock, with its subscribers and its timer.
 *
 * <p>Each change has two halves. Under the lock it updates the window and leaves values in the
 * outlets, which fixes their order. Outside the lock it drains the outlets and updates the timer.
 *
 * <p>The lock is a monitor: it is held briefly, and unlike a lock that parks it is allowed on
 * Reactor's non-blocking threads.
 */
public final class SharedWindow<T, R> {

  private final Object lock = new Object();
  private final Recipe<? extends Accumulator<? super T, ? extends R>> recipe;
  private final LongSupplier clock;
  private final ExpiryTimer timer;
  private final boolean exposesResult;
  private volatile @Nullable R exposedResult;

  // Guarded by the lock. The lists are replaced, never changed, so they can be read after it.
  private Accumulator<? super T, ? extends R> accumulator;
  private List<LatestOutlet<R>> watchers = List.of();
  private List<BacklogOutlet<T>> markListeners = List.of();

  /** With {@code exposesResult}, each store also keeps {@link #exposedResult} up to date. */
  public SharedWindow(
      Recipe<? extends Accumulator<? super T, ? extends R>> recipe,
      Scheduler scheduler,
      boolean exposesResult) {
    this.recipe = recipe;
    this.clock = Clocks.of(scheduler);
    this.exposesResult = exposesResult;
    this.accumulator = recipe.open(clock);
    this.timer = new ExpiryTimer(scheduler, this::expire, this::reject);
  }

  /** Stores an element, and returns whether it set a new mark. */
  public boolean store(T element) {
    boolean newMark;
    List<LatestOutlet<R>> watching;
    List<BacklogOutlet<T>> listening = List.of();
    synchronized (lock) {
      newMark = accumulator.store(element);
      if (exposesResult) {
        exposedResult = accumulator.result();
      }
      if (newMark && !markListeners.isEmpty()) {
        listening = markListeners;
        listening.forEach(outlet -> outlet.offer(element));
      }
      watching = offerResult();
    }
    if (!listening.isEmpty()) {
      listening.forEach(Outlet::drain);
    }
    deliver(watching);
    return newMark;
  }

  public Optional<R> value() {
    synchronized (lock) {
      // Watchers need not hear of it here: whatever this expires, their timer is already due for.
      accumulator.advance();
      return Optional.ofNullable(accumulator.result());
    }
  }

  /** The result as of the last store or reset, read without the lock. */
  public @Nullable R exposedResult() {
    return exposedResult;
  }

  public void reset() {
    List<LatestOutlet<R>> watching;
    synchronized (lock) {
      accumulator = recipe.open(clock);
      exposedResult = null;
      watching = offerResult();
    }
    deliver(watching);
  }

  /** The current result, and then each change. */
  public Flux<Optional<R>> changes() {
    return FluxHot.create(
        "changes",
        actual -> {
          LatestOutlet<R> outlet = new LatestOutlet<>(actual, true);
          watch(outlet);
          outlet.open(() -> unwatch(outlet));
        });
  }

  /** The elements that set a new mark from now on. */
  public Flux<T> newMarks() {
    return FluxHot.create(
        "newHigh",
        actual -> {
          BacklogOutlet<T> outlet = new BacklogOutlet<>(actual);
          synchronized (lock) {
            markListeners = with(markListeners, outlet);
          }
          outlet.open(
              () -> {
                synchronized (lock) {
                  markListeners = without(markListeners, outlet);
                }
              });
        });
  }

  void watch(LatestOutlet<R> outlet) {
    List<LatestOutlet<R>> watching;
    synchronized (lock) {
      watchers = with(watchers, outlet);
      accumulator.advance();
      watching = offerResult();
    }
    deliver(watching);
  }

  void unwatch(LatestOutlet<R> outlet) {
    synchronized (lock) {
      watchers = without(watchers, outlet);
      if (watchers.isEmpty()) {
        timer.aim(OptionalLong.empty());
      }
    }
    timer.update();
  }

  private void expire() {
    List<LatestOutlet<R>> watching;
    synchronized (lock) {
      accumulator.advance();
      watching = offerResult();
    }
    deliver(watching);
  }

  private void reject(RejectedExecutionException rejection) {
    List<LatestOutlet<R>> watching;
    synchronized (lock) {
      watching = watchers;
    }
    watching.forEach(
        outlet -> outlet.fail(Operators.onRejectedExecution(rejection, outlet.context())));
  }

  /** The half under the lock. The deadline is taken with the result, so no expiry falls between. */
  private List<LatestOutlet<R>> offerResult() {
    if (!watchers.isEmpty()) {
      R result = accumulator.result();
      watchers.forEach(outlet -> outlet.offer(result));
      timer.aim(accumulator.nextExpiry());
    }
    return watchers;
  }

  /** The half outside the lock. */
  private void deliver(List<LatestOutlet<R>> watching) {
    if (!watching.isEmpty()) {
      watching.forEach(Outlet::drain);
      timer.update();
    }
  }

  private static <E> List<E> with(List<E> list, E added) {
    List<E> copy = new ArrayList<>(list);
    copy.add(added);
    return List.copyOf(copy);
  }

  private static <E> List<E> without(List<E> list, E removed) {
    return list.stream().filter(kept -> kept != removed).toList();
  }
}
