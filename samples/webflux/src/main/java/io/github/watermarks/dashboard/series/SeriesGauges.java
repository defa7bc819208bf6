package io.github.watermarks.dashboard.series;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PostConstruct;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Gives each series its gauges for as long as it exists. */
@Component
class SeriesGauges {

  private static final Map<String, Function<Marks, @Nullable Double>> GAUGES =
      Map.of(
          "watermarks.high", Marks::high,
          "watermarks.low", Marks::low,
          "watermarks.all.time.high", Marks::allTimeHigh,
          "watermarks.p99",
              marks -> marks.quantiles() == null ? null : marks.quantiles().get(0.99));

  private final SeriesStore store;
  private final MeterRegistry meters;

  SeriesGauges(SeriesStore store, MeterRegistry meters) {
    this.store = store;
    this.meters = meters;
  }

  @PostConstruct
  void follow() {
    store
        .existence()
        .subscribe(
            series -> {
              if (series.value()) {
                register(series.key());
              } else {
                remove(series.key());
              }
            });
  }

  /** An empty window reads NaN, which is Micrometer's "no value", and never 0. */
  private void register(String name) {
    GAUGES.forEach(
        (meter, mark) ->
            Gauge.builder(
                    meter,
                    () -> Objects.requireNonNullElse(mark.apply(store.marks(name)), Double.NaN))
                .tag("series", name)
                .register(meters));
  }

  private void remove(String name) {
    GAUGES
        .keySet()
        .forEach(meter -> meters.find(meter).tag("series", name).meters().forEach(meters::remove));
  }
}
