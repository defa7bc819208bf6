package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.history.History;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesTable;
import io.github.watermarks.spring.internal.slowest.SlowestRequests;
import io.github.watermarks.spring.internal.support.Instance;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Answers a question from this instance's own figures. */
public record OwnReplies(
    Instance instance,
    SeriesWindows series,
    History history,
    SlowestRequests slowest,
    Function<SeriesFilter, Health> health) {

  public PeerReply to(Question question) {
    return switch (question.part()) {
      case FIGURES -> figuresOf(question.filter());
      case NAMES ->
          reply(new SeriesTable(), health.apply(question.filter()), firstOf(question), Map.of());
      case DETAILS -> detailsOf(firstOf(question), question.window());
    };
  }

  /** The names have come first, and the health with them. */
  PeerReply detailsOf(List<SeriesId> ids, @Nullable Duration window) {
    Duration span =
        window != null && series.spans().contains(window)
            ? window
            : Collections.max(series.spans());
    Map<SeriesId, PeerReply.Details> details = new TreeMap<>();
    ids.forEach(id -> details.put(id, new PeerReply.Details(history.of(id), slowest.of(id, span))));
    return reply(series.read(ids), Health.UNKNOWN, List.of(), details);
  }

  private PeerReply figuresOf(SeriesFilter filter) {
    SeriesTable table = series.read(filter);
    return reply(
        table,
        health.apply(filter),
        history.known(filter).stream().filter(id -> !table.rows().containsKey(id)).toList(),
        Map.of());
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
      SeriesTable table,
      Health state,
      List<SeriesId> names,
      Map<SeriesId, PeerReply.Details> details) {
    return new PeerReply(
        instance.id(), instance.name(), series.spans(), table, state, names, details);
  }
}
