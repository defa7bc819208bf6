package io.github.watermarks.spring.internal.endpoint;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Reason;
import io.github.watermarks.spring.internal.fleet.Health;
import io.github.watermarks.spring.internal.loop.LoopLag;
import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import io.github.watermarks.spring.internal.request.Stuck;
import io.github.watermarks.spring.internal.series.SeriesId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the health of some instances into the parts of an answer. */
record HealthParts(List<Health.Of> instances) {

  List<Json.Objective> objectives() {
    return instances.stream()
        .flatMap(
            each ->
                each.health().objectives().stream()
                    .map(status -> objective(each.instanceName(), status)))
        .sorted(
            Comparator.comparing(Json.Objective::id).thenComparing(Json.Objective::instanceName))
        .toList();
  }

  /** The oldest first. */
  List<Json.Alert> alerts() {
    return instances.stream()
        .flatMap(each -> each.health().alerts().stream())
        .sorted(Comparator.comparingLong(Alert::from))
        .map(HealthParts::alert)
        .toList();
  }

  List<Json.Stuck> stuck() {
    Map<SeriesId, Stuck> merged = new HashMap<>();
    Map<SeriesId, Set<String>> names = new HashMap<>();
    for (Health.Of each : instances) {
      for (Stuck stuck : each.health().stuck()) {
        merged.merge(stuck.series(), stuck, Stuck::merge);
        names.computeIfAbsent(stuck.series(), same -> new TreeSet<>()).add(each.instanceName());
      }
    }
    return merged.values().stream()
        .sorted(Stuck.MOST_FIRST)
        .map(
            stuck ->
                new Json.Stuck(
                    stuck.series().name(),
                    stuck.series().tags(),
                    stuck.count(),
                    stuck.oldestMillis(),
                    List.copyOf(requireNonNull(names.get(stuck.series())))))
        .toList();
  }

  Json.@Nullable LoopLag loopLag() {
    List<Map.Entry<String, LoopLag>> lags =
        instances.stream()
            .flatMap(
                each ->
                    Stream.ofNullable(each.health().loopLag())
                        .map(lag -> Map.entry(each.instanceName(), lag)))
            .sorted(
                Comparator.comparingDouble(
                    each -> -each.getValue().peak().values().stream().findFirst().orElse(0.0)))
            .toList();
    return lags.stream()
        .map(Map.Entry::getValue)
        .reduce(LoopLag::max)
        .map(
            lag ->
                new Json.LoopLag(
                    lag.now(),
                    JsonParts.byLabel(lag.peak(), millis -> millis),
                    lags.get(0).getKey()))
        .orElse(null);
  }

  private static Json.Objective objective(String instanceName, ObjectiveStatus status) {
    Reason reason = status.reason();
    return new Json.Objective(
        status.id(),
        instanceName,
        status.firing(),
        JsonParts.instant(status.since()),
        reason.count(),
        reason.bad(),
        reason.summary(),
        routeOf(reason),
        status.note().orElse(null));
  }

  private static Json.Alert alert(Alert alert) {
    return new Json.Alert(
        alert.id(),
        alert.instanceName(),
        JsonParts.instant(alert.from()),
        alert.until() == null ? null : JsonParts.instant(alert.until()),
        alert.reason().summary(),
        routeOf(alert.reason()));
  }

  private static Json.@Nullable Name routeOf(Reason reason) {
    return reason.route() == null ? null : JsonParts.name(reason.route());
  }
}
