package io.github.watermarks.dashboard.series;

import io.github.watermarks.Codec;
import io.github.watermarks.Restorable;
import io.github.watermarks.spring.TrackerGauges;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What the starter shows as gauges, and what it saves beside the {@link SeriesStore}. */
@Configuration
class SeriesBeans {
  private final SeriesStore store;

  SeriesBeans(SeriesStore store) {
    this.store = store;
  }

  @Bean
  TrackerGauges highGauges() {
    return gauges("watermarks.high", Marks::high);
  }

  @Bean
  TrackerGauges lowGauges() {
    return gauges("watermarks.low", Marks::low);
  }

  @Bean
  TrackerGauges allTimeHighGauges() {
    return gauges("watermarks.all.time.high", Marks::allTimeHigh);
  }

  @Bean
  TrackerGauges p99Gauges() {
    return gauges(
        "watermarks.p99", marks -> marks.quantiles() == null ? null : marks.quantiles().get(0.99));
  }

  @Bean
  Restorable lastNewHighs() {
    return store.lastNewHighs;
  }

  @Bean
  Codec<Point> points() {
    return Point.CODEC;
  }

  /** An empty window reads NaN, which is Micrometer's "no value", and never 0. */
  private TrackerGauges gauges(String name, Function<Marks, @Nullable Double> mark) {
    return TrackerGauges.byKey(
        name,
        "series",
        () -> store.names().stream().collect(Collectors.toMap(series -> series, store::marks)),
        marks -> Objects.requireNonNullElse(mark.apply(marks), Double.NaN));
  }
}
