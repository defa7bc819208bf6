package io.github.watermarks.flux;

import io.github.watermarks.core.Recipe;
import io.github.watermarks.core.Step;
import java.util.function.Supplier;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/** Runs a fresh {@link Step} for each subscriber, at the subscriber's pace. */
public final class FluxStep<T, R> extends FluxWindowed<T, R> {

  private final Recipe<? extends Step<? super T, ? extends R>> recipe;
  private final Supplier<Scheduler> scheduler;
  private final boolean filters;

  /**
   * Wraps {@code source}.
   *
   * @param scheduler looked up at each subscription, since tests swap schedulers
   * @param filters whether an element with no result will never be emitted, and so is discarded
   */
  public FluxStep(
      Flux<T> source,
      String name,
      Recipe<? extends Step<? super T, ? extends R>> recipe,
      Supplier<Scheduler> scheduler,
      boolean filters) {
    super(source, name);
    this.recipe = recipe;
    this.scheduler = scheduler;
    this.filters = filters;
  }

  @Override
  public void subscribe(CoreSubscriber<? super R> actual) {
    Step<? super T, ? extends R> step = recipe.open(Clocks.of(scheduler.get()));
    source.subscribe(new StepSubscriber<T, R>(actual, step, filters));
  }

  @Override
  Attr.RunStyle runStyle() {
    return Attr.RunStyle.SYNC;
  }
}
