package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.history.History;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.objective.Objectives;
import io.github.watermarks.spring.internal.slowest.SlowestRequests;
import io.github.watermarks.spring.internal.support.Instance;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Answers a question from this instance's own figures. */
public record OwnReplies(
    Instance instance,
    SeriesWindows series,
    History history,
    SlowestRequests slowest,
    Objectives objectives) {
  public PeerReply to(Question question) {
    return switch (question.part()) {
      case FIGURES -> reply(series.read(question.filter()), List.of(), Map.of());
      case NAMES -> reply(new SeriesTable(), firstOf(question), Map.of());
      case DETAILS -> detailsOf(firstOf(question));
    };
  }

  PeerReply detailsOf(List<SeriesId> ids) {
    Map<SeriesId, PeerReply.Details> details = new TreeMap<>();
    ids.forEach(id -> details.put(id, new PeerReply.Details(history.of(id), slowest.of(id))));
    return reply(series.read(ids), List.of(), details);
  }

  /** History outlives the windows, so a series may have either. */
  private List<SeriesId> firstOf(Question question) {
    Set<SeriesId> noted = Set.copyOf(history.known(question.filter()));
    Set<SeriesId> candidates = new TreeSet<>(noted);
    series.known(question.filter()).forEach(candidates::add);
    return candidates.stream()
        .filter(id -> noted.contains(id) || !series.read(List.of(id)).rows().isEmpty())
        .limit(question.first())
        .toList();
  }

  private PeerReply reply(
      SeriesTable table, List<SeriesId> names, Map<SeriesId, PeerReply.Details> details) {
    return new PeerReply(
        instance.id(), instance.name(), series.spans(), table, objectives.read(), names, details);
  }
}
