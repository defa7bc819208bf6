package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.period.ClosedWindow;
import io.github.watermarks.internal.period.PeriodRules;
import io.github.watermarks.internal.period.Periods;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** Emits one result for each period and key, at the subscriber's pace. */
public final class FluxTumbling<T, K, R, V> extends FluxWindowed<T, V> {

  private final PeriodRules<T> rules;
  private final Supplier<Periods<K, T, R>> periods;
  private final Function<ClosedWindow<K, R>, @Nullable V> results;
  private final Supplier<SchedulerClock> clocks;

  /**
   * Wraps {@code source}.
   *
   * @param results gives what to emit for a closed window, or null if it has no result
   * @param clocks asked at each subscription, since tests swap schedulers
   */
  public FluxTumbling(
      Flux<T> source,
      String name,
      PeriodRules<T> rules,
      Supplier<Periods<K, T, R>> periods,
      Function<ClosedWindow<K, R>, @Nullable V> results,
      Supplier<SchedulerClock> clocks) {
    super(source, name);
    this.rules = rules;
    this.periods = periods;
    this.results = results;
    this.clocks = clocks;
  }

  @Override
  public void subscribe(CoreSubscriber<? super V> actual) {
    FluxHot.<V>subscribeInOwnContext(
        actual,
        inContext ->
            source.subscribe(
                new TumblingSubscriber<>(inContext, rules, periods.get(), results, clocks.get())));
  }

  @Override
  public int getPrefetch() {
    return TumblingSubscriber.PREFETCH;
  }

  @Override
  protected Attr.RunStyle runStyle() {
    return rules.followsClock() ? Attr.RunStyle.ASYNC : Attr.RunStyle.SYNC;
  }
}
