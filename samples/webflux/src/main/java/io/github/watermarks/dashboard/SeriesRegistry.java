package io.github.watermarks.dashboard;

import static org.springframework.http.HttpStatus.BAD_REQUEST;
import static org.springframework.http.HttpStatus.CONFLICT;
import static org.springframework.http.HttpStatus.NOT_FOUND;

import io.github.watermarks.dashboard.Series.Marks;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** The series by name, each with its gauges. */
@Component
class SeriesRegistry {

  private final Map<String, Series> byName = new ConcurrentHashMap<>();
  private final Settings settings;
  private final MeterRegistry meters;

  SeriesRegistry(Settings settings, MeterRegistry meters) {
    this.settings = settings;
    this.meters = meters;
  }

  List<String> names() {
    return byName.keySet().stream().sorted().toList();
  }

  Series get(String name) {
    Series series = byName.get(name);
    if (series == null) {
      throw new ResponseStatusException(NOT_FOUND, "There is no series of this name.");
    }
    return series;
  }

  /** Refuses a name that {@link #getOrCreate} would refuse. */
  void checkUsable(String name) {
    if (name.codePointCount(0, name.length()) > settings.maxNameLength()) {
      throw new ResponseStatusException(
          BAD_REQUEST, "A series name has at most " + settings.maxNameLength() + " characters.");
    }
    // A browser cannot ask for the series "." or "..", since it resolves them as paths.
    if (name.isBlank()
        || name.equals(".")
        || name.equals("..")
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new ResponseStatusException(
          BAD_REQUEST,
          "A series name cannot be blank, \".\" or \"..\", or hold control characters.");
    }
    if (byName.size() >= settings.maxSeries() && !byName.containsKey(name)) {
      throw new ResponseStatusException(
          CONFLICT,
          "There are already " + settings.maxSeries() + " series (dashboard.max-series).");
    }
  }

  Series getOrCreate(String name) {
    Series series = byName.get(name);
    return series != null ? series : createUnlessPresent(name);
  }

  private synchronized Series createUnlessPresent(String name) {
    checkUsable(name);
    return byName.computeIfAbsent(name, this::create);
  }

  private Series create(String name) {
    Series series = new Series(settings.window(), settings.maxValues());
    gauge("watermarks.high", name, series, Marks::high);
    gauge("watermarks.low", name, series, Marks::low);
    gauge("watermarks.all.time.high", name, series, Marks::allTimeHigh);
    return series;
  }

  /** An empty window reads NaN, which is Micrometer's "no value", and never 0. */
  private void gauge(
      String meter, String name, Series series, Function<Marks, @Nullable Double> mark) {
    Gauge.builder(meter, () -> Objects.requireNonNullElse(mark.apply(series.marks()), Double.NaN))
        .tag("series", name)
        .register(meters);
  }
}
