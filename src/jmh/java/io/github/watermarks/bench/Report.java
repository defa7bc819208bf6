package io.github.watermarks.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays the scores out as the tables of docs/performance.md. */
final class Report {

  private static final String POLLUTED = "polluted=true";

  private final Scores scores;

  Report(Scores scores) {
    this.scores = scores;
  }

  String tables() {
    return Stream.of(ratios(), times(), sizes(), allocation(), trackers(), keysAndDisorder())
        .map(Table::toString)
        .collect(Collectors.joining());
  }

  private Table ratios() {
    Table table = byInput("Ratios at n = 1,000");
    row(
        table,
        "`countMode`, times faster than the deque",
        in -> scores.deque(in) / scores.nanos("countMode", in));
    row(
        table,
        "the same with polluted profiles",
        in -> scores.deque(in, POLLUTED) / scores.nanos("countMode", in, POLLUTED));
    ratio(table, "`countMode`, times faster than `buffer(n, 1)`", "buffer", "countMode");
    ratio(table, "`countMode`, in multiples of the floor", "countMode", "floor");
    ratio(
        table,
        "`movingSummary`, times faster than commons-math",
        "commonsMathSummary",
        "movingSummary");
    ratio(
        table,
        "`movingQuantile`, times faster than commons-math",
        "commonsMathPercentile",
        "movingQuantile");
    ratio(table, "event-time `max`, in multiples of `countMode`", "eventTimeMax", "countMode");
    row(
        table,
        "`timeMode`, ns beyond the clock read",
        in -> scores.nanos("timeMode", in) - scores.nanos("clockRead", in));
    return table;
  }

  private Table times() {
    Table table = byInput("Nanoseconds an element at n = 1,000");
    for (String method :
        List.of(
            "floor",
            "countMode",
            "maxByComparator",
            "dequeOfEntries",
            "dequeOfValues",
            "buffer",
            "minMax",
            "movingSummary",
            "commonsMathSummary",
            "movingQuantile",
            "commonsMathPercentile",
            "clockRead",
            "timeMode",
            "eventTimeMax")) {
      row(table, method, in -> scores.nanos(method, in));
    }
    for (String method :
        List.of("floor", "countMode", "maxByComparator", "dequeOfEntries", "dequeOfValues")) {
      row(table, method + ", polluted", in -> scores.nanos(method, in, POLLUTED));
    }
    return table;
  }

  private Table sizes() {
    Table table = byInput("Nanoseconds an element at other sizes");
    for (String n : List.of("10", "100,000")) {
      String size = "n=" + n.replace(",", "");
      row(table, "the faster deque, n = " + n, in -> scores.deque(in, size));
      for (String method :
          List.of(
              "countMode",
              "minMax",
              "movingSummary",
              "movingQuantile",
              "timeMode",
              "eventTimeMax",
              "buffer",
              "commonsMathSummary",
              "commonsMathPercentile")) {
        if (!Double.isNaN(scores.nanos(method, size))) {
          row(table, method + ", n = " + n, in -> scores.nanos(method, in, size));
        }
      }
    }
    return table;
  }

  private Table allocation() {
    Table table = byInput("Bytes allocated an element at n = 1,000");
    for (String method :
        List.of(
            "countMode", "minMax", "movingSummary", "movingQuantile", "timeMode", "eventTimeMax")) {
      row(table, method, in -> scores.bytes(method, in));
    }
    return table;
  }

  private Table trackers() {
    Table table = new Table("Trackers, nanoseconds a call", List.of("", "1 thread", "2 threads"));
    for (String method :
        List.of(
            "storeTimed",
            "storeBelowAllTime",
            "storeMicrometer",
            "storeDropwizard",
            "storeAndReadTimed",
            "storeAndReadMicrometer",
            "storeAndReadDropwizard")) {
      table.row(method, scores.nanos(method), scores.nanos(method, "threads=2"));
    }
    return table;
  }

  private Table keysAndDisorder() {
    Table table =
        new Table("Keys and disorder, nanoseconds an element", List.of("", "1,000", "100,000"));
    table.row(
        "perKey, by number of keys",
        scores.nanos("perKey", "keys=1000"),
        scores.nanos("perKey", "keys=100000"));
    for (int late : new int[] {0, 10, 100}) {
      table.row(
          "eventTimeSummary, up to " + late + " places late, by n",
          scores.nanos("eventTimeSummary", "late=" + late),
          scores.nanos("eventTimeSummary", "late=" + late, "n=100000"));
    }
    return table;
  }

  private static Table byInput(String heading) {
    Stream<String> inputs =
        Arrays.stream(Input.values()).map(input -> input.name().toLowerCase(Locale.ROOT));
    return new Table(heading, Stream.concat(Stream.of(""), inputs).toList());
  }

  private void ratio(Table table, String name, String slower, String faster) {
    row(table, name, in -> scores.nanos(slower, in) / scores.nanos(faster, in));
  }

  private static void row(Table table, String name, ToDoubleFunction<String> figure) {
    table.row(
        name,
        Arrays.stream(Input.values()).map(input -> "input=" + input).mapToDouble(figure).toArray());
  }
}
