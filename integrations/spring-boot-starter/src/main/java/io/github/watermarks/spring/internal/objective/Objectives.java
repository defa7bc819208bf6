package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.alert.Reason;
import io.github.watermarks.spring.internal.metrics.GaugeId;
import io.github.watermarks.spring.internal.metrics.GaugeSource;
import io.github.watermarks.spring.internal.request.OpenRequests;
import io.github.watermarks.spring.internal.request.Request;
import io.github.watermarks.spring.internal.request.RequestListener;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.support.Frame;
import io.github.watermarks.spring.internal.support.LogText;
import io.github.watermarks.spring.internal.support.Readiness;
import io.github.watermarks.spring.internal.support.Time;
import io.micrometer.core.instrument.Tags;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** The objectives of this instance: it feeds them, and turns their changes into alerts. */
public final class Objectives implements RequestListener, GaugeSource, SavedState, AutoCloseable {

  private static final Log LOG = LogFactory.getLog(Objectives.class);

  private final Objective[] objectives;
  private final long[] overdueAges;
  private final Disposable.Composite alarms = Disposables.composite();
  private final OpenRequests open;
  private final Alerts alerts;
  private final Readiness application;

  /** Those that may yet be warned of. Only the tick's thread uses it. */
  private final Set<Objective> unproven;

  Objectives(List<Goal> goals, OpenRequests open, Alerts alerts, Readiness application, Time time) {
    this.objectives =
        goals.stream().map(goal -> new Objective(goal, time)).toArray(Objective[]::new);
    this.overdueAges = goals.stream().mapToLong(goal -> goal.withinNanos() + 1).toArray();
    this.open = open;
    this.alerts = alerts;
    this.application = application;
    this.unproven = new HashSet<>(List.of(objectives));
    unproven.forEach(objective -> alarms.add(objective.watch()));
  }

  @Override
  public void onEnd(Request request) {
    for (Objective objective : objectives) {
      objective.counters.onEnd(request);
    }
  }

  /** An alert that has been restored counts at once, before the next tick. */
  public List<ObjectiveStatus> read() {
    return Stream.of(objectives)
        .map(Objective::status)
        .map(
            status ->
                alerts
                    .firing(status.id())
                    .filter(alert -> !status.firing())
                    .map(
                        alert ->
                            new ObjectiveStatus(
                                status.id(),
                                true,
                                alert.from(),
                                status.silent(),
                                status.matched(),
                                alert.reason()))
                    .orElse(status))
        .toList();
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
  public List<SavedItem> savedItems() {
    return List.of(new SavedItem("objectives", SavedItem.Kind.ALERTS, this::toBytes, this::addAll));
  }

  @Override
  public void close() {
    alarms.dispose();
  }

  void onTick(long blockedFor) {
    open.review(
        overdueAges,
        (tags, before, age) -> {
          for (Objective objective : objectives) {
            objective.counters.onAged(tags, before, age);
          }
        });
    if (application.isRunning()) {
      Stream.of(objectives).forEach(objective -> poll(objective, blockedFor));
      alerts.firing().stream()
          .map(Alert::id)
          .filter(id -> !id.equals(Alert.PEER_DOWN) && find(id).isEmpty())
          .forEach(id -> alerts.set(id, false, Reason.of("The objective is no longer set")));
    }
  }

  private void poll(Objective objective, long blockedFor) {
    Optional<Alert> alert = alerts.firing(objective.goal.id());
    ObjectiveStatus status = objective.poll(alert, application.readyFor(), blockedFor);
    if (status.firing() != alert.isPresent()) {
      alerts.set(status.id(), status.firing(), status.reason());
    }
    if (application.readyFor() >= objective.goal.window().toNanos()
        && unproven.remove(objective)
        && !status.matched()) {
      LOG.warn(
          "The objective " + LogText.of(status.id()) + " is idle: " + status.note().orElseThrow());
    }
  }

  private Optional<Objective> find(String id) {
    return Stream.of(objectives).filter(objective -> objective.goal.id().equals(id)).findFirst();
  }

  private byte[] toBytes() {
    return Frame.OBJECTIVES_FILE.write(
        out ->
            Frame.writeEach(
                out,
                List.of(objectives),
                (objective, same) -> {
                  Frame.writeText(out, objective.goal.id());
                  Frame.writeText(out, objective.goal.meaning());
                  Frame.writeBlock(out, Frame.toBytes(objective::write));
                }));
  }

  /**
   * Counts of other requests, or by another {@code within}, would say nothing of this objective.
   */
  private void addAll(byte[] file) {
    Frame.OBJECTIVES_FILE
        .read(
            file,
            in ->
                Frame.readEach(
                    in,
                    same -> {
                      Optional<Objective> objective = find(Frame.readText(in));
                      String meaning = Frame.readText(in);
                      byte[] saved = Frame.readBlock(in);
                      return objective
                          .filter(own -> own.goal.meaning().equals(meaning))
                          .map(own -> Map.entry(own, Frame.fromBytes(saved, own::read)));
                    }))
        .forEach(each -> each.ifPresent(saved -> saved.getKey().add(saved.getValue())));
  }
}
