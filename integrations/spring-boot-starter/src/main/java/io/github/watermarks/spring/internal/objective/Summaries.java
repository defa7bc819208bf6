package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.series.Conventions;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.support.Spans;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Says how an objective stands, in one sentence. */
final class Summaries {

  private Summaries() {}

  /** As in "GET /orders/{id}: 410 of 6,000 requests failed or took over 300 ms, and 1% may". */
  static String ofRequests(
      Goal goal, @Nullable SeriesId series, long count, long bad, boolean withCancelled) {
    return String.format(
        Locale.ROOT,
        "%s: %,d of %,d requests %s or took over %s, and %s%% may",
        subject(goal, series),
        bad,
        count,
        withCancelled ? "failed, were cancelled" : "failed",
        inWords(goal.withinNanos()),
        goal.allowed().movePointRight(2).stripTrailingZeros().toPlainString());
  }

  static String ofSilence(Goal goal, @Nullable SeriesId series) {
    return subject(goal, series) + ": no request has ended for " + inWords(goal.silentNanos());
  }

  static String ofBlockedLoop(Goal goal, @Nullable SeriesId series, long nanos) {
    return subject(goal, series)
        + ": an event loop has been blocked for "
        + nanos / 1_000_000_000
        + " s";
  }

  private static String subject(Goal goal, @Nullable SeriesId series) {
    String name = String.valueOf(goal.filter().name());
    if (goal.filter().tags().isEmpty()) {
      return goal.isOfServer() ? "All routes" : name;
    }
    Map<String, String> tags = new TreeMap<>();
    goal.filter().tags().forEach(tag -> tags.put(tag.getKey(), tag.getValue()));
    SeriesId known = series == null ? SeriesId.of(name, tags) : series;
    String route = known.tag(Conventions.ROUTE);
    String method = known.tag(Conventions.METHOD);
    return route == null ? name + " " + tags : method == null ? route : method + " " + route;
  }

  private static String inWords(long nanos) {
    return Spans.label(Duration.ofNanos(nanos))
        .replaceFirst("(?<=\\d)(?=\\D)", " ")
        .replaceFirst(" m$", " min");
  }
}
