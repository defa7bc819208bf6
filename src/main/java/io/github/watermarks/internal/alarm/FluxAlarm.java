package io.github.watermarks.internal.alarm;

import io.github.watermarks.internal.flux.FluxWindowed;
import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Consumes a live flow without bound, and emits when an alarm on it fires or clears. */
public final class FluxAlarm<T, K, V, E> extends FluxWindowed<T, E> {
  private final Watch<T, K, V, E> watch;
  private final @Nullable Scheduler scheduler;

  /** Takes null for the default scheduler, which is then looked up at each subscription. */
  public FluxAlarm(
      Flux<T> source, String name, Watch<T, K, V, E> watch, @Nullable Scheduler scheduler) {
    super(source, name);
    this.watch = watch;
    this.scheduler = scheduler;
  }

  @Override
  public void subscribe(CoreSubscriber<? super E> actual) {
    SchedulerClock clock =
        new SchedulerClock(scheduler == null ? Schedulers.parallel() : scheduler, true);
    FluxHot.<E>subscribeInOwnContext(
        actual, inContext -> source.subscribe(new AlarmSubscriber<>(inContext, watch, clock)));
  }

  @Override
  public int getPrefetch() {
    return Integer.MAX_VALUE;
  }

  @Override
  protected Attr.RunStyle runStyle() {
    return Attr.RunStyle.ASYNC;
  }
}
