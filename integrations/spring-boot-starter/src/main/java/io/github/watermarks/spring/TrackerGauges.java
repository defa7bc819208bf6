package io.github.watermarks.spring;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.scheduler.Schedulers;

/**
 * Turns a tracker into gauges that appear and vanish with its results. Make it a bean, and Spring
 * Boot binds and closes it. It reads the tracker once a second, off any event loop.
 */
public final class TrackerGauges implements MeterBinder, AutoCloseable {

  private static final Log LOG = LogFactory.getLog(TrackerGauges.class);
  private static final Duration REFRESH = Duration.ofSeconds(1);

  /** What tells one gauge from another. */
  record Id(String name, Tags tags, @Nullable String unit) {}

  private final Supplier<Map<Id, Double>> source;
  private final Map<MeterRegistry, Map<Id, Meter>> registered = new HashMap<>();
  private volatile Map<Id, Double> values = Map.of();
  private @Nullable Disposable refreshes;
  private boolean failing;

  TrackerGauges(Supplier<Map<Id, Double>> source) {
    this.source = source;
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
    Id id = new Id(requireNonNull(name, "name must not be null"), Tags.empty(), null);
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
          Map<Id, Double> gauges = new HashMap<>();
          values
              .get()
              .forEach(
                  (key, result) ->
                      gauges.put(
                          new Id(name, Tags.of(tag, key.toString()), null),
                          figure.applyAsDouble(result)));
          return gauges;
        });
  }

  /** Registers the present gauges, and keeps them up to date from now on. */
  @Override
  public synchronized void bindTo(MeterRegistry registry) {
    registered.putIfAbsent(registry, new HashMap<>());
    refresh();
    if (refreshes == null) {
      long millis = REFRESH.toMillis();
      refreshes =
          Schedulers.boundedElastic()
              .schedulePeriodically(this::refresh, millis, millis, TimeUnit.MILLISECONDS);
    }
  }

  /** Stops reading the tracker, and removes the gauges. */
  @Override
  public synchronized void close() {
    if (refreshes != null) {
      refreshes.dispose();
      refreshes = null;
    }
    registered.forEach((registry, gauges) -> gauges.values().forEach(registry::remove));
    registered.clear();
  }

  private synchronized void refresh() {
    try {
      values = source.get();
      registered.forEach(this::update);
      failing = false;
    } catch (RuntimeException failure) {
      values = Map.of();
      if (!failing) {
        LOG.warn("Could not refresh some gauges, which read NaN until that works again", failure);
      }
      failing = true;
    }
  }

  private void update(MeterRegistry registry, Map<Id, Meter> gauges) {
    for (Id id : List.copyOf(gauges.keySet())) {
      if (!values.containsKey(id)) {
        registry.remove(requireNonNull(gauges.remove(id)));
      }
    }
    for (Id id : values.keySet()) {
      gauges.computeIfAbsent(
          id,
          same ->
              Gauge.builder(id.name(), () -> values.getOrDefault(id, Double.NaN))
                  .tags(id.tags())
                  .baseUnit(id.unit())
                  .register(registry));
    }
  }
}
