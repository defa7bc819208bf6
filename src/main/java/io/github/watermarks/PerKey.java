package io.github.watermarks;

import static io.github.watermarks.Arguments.notNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.core.KeyedStep;
import io.github.watermarks.core.KeyedStep.Keying;
import io.github.watermarks.core.Limit;
import io.github.watermarks.flux.FluxStep;
import java.time.Duration;
import java.util.function.Function;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The transformer behind {@link Watermarks#perKey}. */
final class PerKey<T, K, R> implements Function<Flux<T>, Flux<Keyed<K, R>>> {

  private final WindowOperator<? super T, ? extends R> operator;
  private final Keying<T, K> keying;

  PerKey(
      Function<? super T, ? extends K> key,
      WindowOperator<? super T, ? extends R> operator,
      int maxKeys,
      Duration idle) {
    long forgetAfter = Math.min(NANOSECONDS.convert(idle), operator.window().spec().emptyAfter());
    this.operator = operator;
    this.keying = new Keying<>(key, new Limit(maxKeys, () -> overflow(maxKeys)), forgetAfter);
  }

  @Override
  public Flux<Keyed<K, R>> apply(Flux<T> source) {
    return new FluxStep<T, Keyed<K, R>>(
        notNull(source, "source"),
        toString(),
        clock -> new KeyedStep<T, K, R, Keyed<K, R>>(keying, operator.steps(), Keyed::new, clock),
        this::scheduler,
        operator.filters());
  }

  @Override
  public String toString() {
    return "perKey(" + operator + ")";
  }

  private Scheduler scheduler() {
    Window<?> window = operator.window();
    return keying.forgets() && !window.spec().isClocked()
        ? Schedulers.parallel()
        : window.scheduler();
  }

  private static RuntimeException overflow(int maxKeys) {
    return Exceptions.failWithOverflow(
        "perKey would hold more than "
            + maxKeys
            + " keys; raise the limit, or forget idle keys, with"
            + " Watermarks.perKey(key, operator, maxKeys, idle)");
  }
}
