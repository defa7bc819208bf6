package io.github.watermarks.flux;

import io.github.watermarks.core.Accumulator;
import io.github.watermarks.core.Recipe;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/** Consumes its source without bound, and emits the latest result whenever it has changed. */
public final class FluxLive<T, R> extends FluxWindowed<T, Optional<R>> {

  private final Recipe<? extends Accumulator<? super T, ? extends R>> recipe;
  private final Supplier<Scheduler> scheduler;
  private final boolean timed;

  /**
   * Wraps {@code source}.
   *
   * @param scheduler looked up at each subscription, since tests swap schedulers
   * @param timed whether elements expire by the scheduler's clock
   */
  public FluxLive(
      Flux<T> source,
      String name,
      Recipe<? extends Accumulator<? super T, ? extends R>> recipe,
      Supplier<Scheduler> scheduler,
      boolean timed) {
    super(source, name);
    this.recipe = recipe;
    this.scheduler = scheduler;
    this.timed = timed;
  }

  @Override
  public void subscribe(CoreSubscriber<? super Optional<R>> actual) {
    LatestOutlet<R> outlet = new LatestOutlet<>(actual, false);
    if (timed) {
      // Elements race with the timer, just as in a tracker.
      SharedWindow<T, R> window = new SharedWindow<>(recipe, scheduler.get(), false);
      window.watch(outlet);
      source.subscribe(
          new LiveSubscriber<T, R>(actual, outlet, window::store, () -> window.unwatch(outlet)));
    } else {
      Accumulator<? super T, ? extends R> window = recipe.open(Clocks.of(scheduler.get()));
      Consumer<T> store =
          element -> {
            outlet.offer(window.next(element));
            outlet.drain();
          };
      source.subscribe(new LiveSubscriber<T, R>(actual, outlet, store, () -> {}));
    }
  }

  @Override
  Attr.RunStyle runStyle() {
    return timed ? Attr.RunStyle.ASYNC : Attr.RunStyle.SYNC;
  }

  private static final class LiveSubscriber<T, R> extends ElementSubscriber<T, Optional<R>> {

    private final LatestOutlet<R> outlet;

    // Both are null once the flow ends, to free the window.
    private volatile @Nullable Consumer<T> store;
    private @Nullable Runnable stopTimer;

    LiveSubscriber(
        CoreSubscriber<? super Optional<R>> actual,
        LatestOutlet<R> outlet,
        Consumer<T> store,
        Runnable stopTimer) {
      super(actual);
      this.outlet = outlet;
      this.store = store;
      this.stopTimer = stopTimer;
    }

    @Override
    void start() {
      outlet.open(this::detach);
      if (store != null) {
        upstream.request(Long.MAX_VALUE);
      }
    }

    @Override
    public void onNext(T element) {
      Consumer<T> current = store;
      if (current == null) {
        onStray(element);
        return;
      }
      try {
        current.accept(element);
      } catch (Throwable failure) {
        onFailed(element, failure);
      }
    }

    @Override
    void terminate(@Nullable Throwable error) {
      if (error == null) {
        outlet.complete();
      } else {
        outlet.fail(error);
      }
    }

    private void detach() {
      store = null;
      if (stopTimer != null) {
        stopTimer.run();
        stopTimer = null;
      }
      if (!done) {
        upstream.cancel();
      }
    }
  }
}
