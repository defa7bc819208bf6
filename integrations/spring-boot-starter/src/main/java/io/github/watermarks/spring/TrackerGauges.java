package io.github.watermarks.spring;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.metrics.GaugeId;
import io.github.watermarks.spring.internal.metrics.GaugeSet;
import io.github.watermarks.spring.internal.metrics.GaugeSource;
import io.github.watermarks.spring.internal.support.Tick;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/**
 * Turns a tracker into gauges that appear and vanish with its results. Make it a bean, and Spring
 * Boot binds and closes it. It reads the tracker once a second, off any event loop.
 *
 * @since 0.3.0
 */
public final class TrackerGauges implements MeterBinder, AutoCloseable {

  private final GaugeSet gauges;

  /** Starts running a task each second. */
  private final Function<Runnable, Disposable> ticking;

  private @Nullable Disposable refreshes;

  TrackerGauges(GaugeSource source, Function<Runnable, Disposable> ticking) {
    this.gauges = new GaugeSet(source);
    this.ticking = ticking;
  }

  private TrackerGauges(GaugeSource source) {
    this(source, TrackerGauges::eachSecond);
  }

  /**
   * One gauge, for a {@code Tracker} or {@code HighWaterMark}.
   *
   * @param name the gauge's name
   * @param value reads the tracker, as {@code tracker::value} does
   * @param figure picks the number from a result
   * @param <R> the type of result
   * @return the binder
   */
  public static <R> TrackerGauges of(
      String name, Supplier<Optional<R>> value, ToDoubleFunction<? super R> figure) {
    GaugeId id = new GaugeId(requireNonNull(name, "name must not be null"), Tags.empty(), null);
    requireNonNull(value, "value must not be null");
    requireNonNull(figure, "figure must not be null");
    return new TrackerGauges(
        () -> value.get().map(result -> Map.of(id, figure.applyAsDouble(result))).orElse(Map.of()));
  }

  /**
   * A gauge for each key, for a {@code KeyedTracker} or {@code KeyedHighWaterMark}.
   *
   * @param name the gauges' name
   * @param tag the tag whose value is the key, as text
   * @param values reads the tracker, as {@code tracker::values} does
   * @param figure picks the number from a result
   * @param <R> the type of result
   * @return the binder
   */
  public static <R> TrackerGauges byKey(
      String name,
      String tag,
      Supplier<? extends Map<?, R>> values,
      ToDoubleFunction<? super R> figure) {
    requireNonNull(name, "name must not be null");
    requireNonNull(tag, "tag must not be null");
    requireNonNull(values, "values must not be null");
    requireNonNull(figure, "figure must not be null");
    return new TrackerGauges(
        () -> {
          Map<GaugeId, Double> each = new HashMap<>();
          values
              .get()
              .forEach(
                  (key, result) ->
                      each.put(
                          new GaugeId(name, Tags.of(tag, key.toString()), null),
                          figure.applyAsDouble(result)));
          return each;
        });
  }

  /** Registers the present gauges, and keeps them up to date from now on. */
  @Override
  public synchronized void bindTo(MeterRegistry registry) {
    gauges.bindTo(registry);
    if (refreshes == null) {
      refreshes = ticking.apply(gauges::refresh);
    }
  }

  /** Stops reading the tracker, and removes the gauges. */
  @Override
  public synchronized void close() {
    if (refreshes != null) {
      refreshes.dispose();
      refreshes = null;
    }
    gauges.removeAll();
  }

  private static Disposable eachSecond(Runnable task) {
    Tick tick = new Tick();
    tick.add(task);
    return tick::close;
  }
}
