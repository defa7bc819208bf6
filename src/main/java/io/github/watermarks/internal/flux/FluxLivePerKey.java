package io.github.watermarks.internal.flux;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.outlet.LatestByKeyOutlet;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.tracker.KeyedWindows;
import java.util.Optional;
import java.util.function.Function;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/**
 * Consumes its source without bound, and emits the latest result of each key whenever it has
 * changed.
 */
public final class FluxLivePerKey<T, K, R> extends FluxWindowed<T, Keyed<K, Optional<R>>> {
  private final Function<? super T, ? extends K> keyOf;
  private final Plan<T, R> plan;
  private final KeyRules rules;
  private final Timing timing;

  public FluxLivePerKey(
      Flux<T> source,
      String name,
      Function<? super T, ? extends K> keyOf,
      Plan<T, R> plan,
      KeyRules rules,
      Timing timing) {
    super(source, name);
    this.keyOf = keyOf;
    this.plan = plan;
    this.rules = rules;
    this.timing = rules.forgets() ? timing.tickingOn(null) : timing;
  }

  @Override
  public void subscribe(CoreSubscriber<? super Keyed<K, Optional<R>>> actual) {
    FluxHot.<Keyed<K, Optional<R>>>subscribeInOwnContext(actual, this::start);
  }

  @Override
  public int getPrefetch() {
    return Integer.MAX_VALUE;
  }

  @Override
  protected Attr.RunStyle runStyle() {
    return timing.clocked() ? Attr.RunStyle.ASYNC : Attr.RunStyle.SYNC;
  }

  private void start(CoreSubscriber<? super Keyed<K, Optional<R>>> actual) {
    SchedulerClock clock = timing.open();
    KeyedWindows<K, T, R> windows = KeyedWindows.ofFlow(plan, rules, clock);
    LatestByKeyOutlet<K, R> outlet = new LatestByKeyOutlet<>(actual, clock);
    source.subscribe(
        new LiveSubscriber<T, Keyed<K, Optional<R>>>(
            actual, outlet, element -> store(windows, element), windows.watch(outlet)));
  }

  private void store(KeyedWindows<K, T, R> windows, T element) {
    K key = requireNonNull(keyOf.apply(element), "the key function returned null");
    try {
      windows.store(key, element);
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, key);
    }
  }
}
