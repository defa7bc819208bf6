package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.latency.Conventions;
import io.github.watermarks.spring.internal.latency.Request;
import io.github.watermarks.spring.internal.latency.RequestListener;
import io.github.watermarks.spring.internal.latency.SeriesFilter;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.metrics.GaugeId;
import io.github.watermarks.spring.internal.metrics.GaugeSource;
import io.github.watermarks.spring.internal.support.LogText;
import io.github.watermarks.spring.internal.support.Time;
import io.micrometer.core.instrument.Tags;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** The objectives of this instance: it feeds them, and tells of their changes. */
public final class Objectives implements RequestListener, GaugeSource, AutoCloseable {
  private static final Log LOG = LogFactory.getLog(Objectives.class);

  private final List<Objective> objectives;
  private final Disposable.Composite alarms = Disposables.composite();
  private final ObjectiveListener listener;
  private final String actuatorPath;
  private final Time time;
  private final long started;

  /** Those that may yet be warned of. Only the tick's thread uses it. */
  private final Set<Objective> unproven;

  /** {@code actuatorPath} ends with a slash. */
  Objectives(List<Goal> goals, ObjectiveListener listener, String actuatorPath, Time time) {
    this.objectives = goals.stream().map(goal -> new Objective(goal, time)).toList();
    this.listener = listener;
    this.actuatorPath = actuatorPath;
    this.time = time;
    this.started = time.nanos();
    this.unproven = new HashSet<>(objectives);
    objectives.forEach(objective -> alarms.add(objective.watch()));
  }

  /**
   * Probes and scrapes would water an objective down, and hide a silence, so they count only if it
   * has tags.
   */
  @Override
  public void onEnd(Request request) {
    for (Objective objective : objectives) {
      SeriesFilter filter = objective.goal.filter();
      if (filter.matches(request.own())
          && !(filter.tags().isEmpty() && isActuators(request.own()))) {
        objective.add(request);
      }
    }
  }

  public List<ObjectiveStatus> read() {
    return objectives.stream().map(Objective::status).toList();
  }

  @Override
  public Map<GaugeId, Double> gauges() {
    return read().stream()
        .collect(
            Collectors.toMap(
                status ->
                    new GaugeId("watermarks.objective.firing", Tags.of("id", status.id()), null),
                status -> status.firing() ? 1.0 : 0.0));
  }

  @Override
  public void close() {
    alarms.dispose();
  }

  void onTick() {
    for (Objective objective : objectives) {
      if (objective.poll()) {
        tell(objective.status());
      }
      if (time.nanos() - started >= objective.goal.window().toNanos()
          && unproven.remove(objective)
          && !objective.status().matched()) {
        LOG.warn(describe(objective.status(), "is idle"));
      }
    }
  }

  private boolean isActuators(SeriesId id) {
    String route = Conventions.routeOf(id);
    return route != null && actuatorPath.length() > 1 && route.startsWith(actuatorPath);
  }

  private void tell(ObjectiveStatus status) {
    if (status.firing()) {
      LOG.warn(describe(status, "is firing"));
    } else {
      LOG.info(describe(status, "has cleared"));
    }
    try {
      listener.onChange(status);
    } catch (RuntimeException failure) {
      LOG.error("A listener to the objective " + LogText.of(status.id()) + " failed", failure);
    }
  }

  private static String describe(ObjectiveStatus status, String what) {
    return "The objective "
        + LogText.of(status.id())
        + " "
        + what
        + ": "
        + status.note().orElse(status.bad() + " of " + status.count() + " requests are bad");
  }
}
