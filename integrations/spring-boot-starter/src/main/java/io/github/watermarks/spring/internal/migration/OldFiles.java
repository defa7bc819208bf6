package io.github.watermarks.spring.internal.migration;

import io.github.watermarks.Codec;
import io.github.watermarks.Distribution;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.spring.internal.latency.Carried;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Slices;
import io.github.watermarks.spring.internal.slowest.Examples;
import io.github.watermarks.spring.internal.slowest.SlowRequest;
import io.github.watermarks.spring.internal.slowest.SlowestRequests;
import io.github.watermarks.spring.internal.state.Migration;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.state.TrackerFile;
import io.github.watermarks.spring.internal.support.Frame;
import io.github.watermarks.spring.internal.support.Time;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Adds what the files of an earlier release hold. The trackers here must stay as that release had
 * them.
 */
final class OldFiles implements SavedState {

  private static final String LABEL = "(\\d{1,12}(?:ms|s|m|h))";

  private static final Map<String, Codec<?>> CODECS =
      Map.of(
          "series",
              Codec.of(
                  SeriesId.class,
                  id -> Frame.toBytes(id::write),
                  bytes -> Frame.fromBytes(bytes, SeriesId::read)),
          "request",
              Codec.of(
                  SlowRequest.class,
                  request -> Frame.toBytes(request::write),
                  bytes -> Frame.fromBytes(bytes, SlowRequest::read)));

  private final LatencyProperties properties;
  private final SeriesWindows series;
  private final InFlightWindows inFlight;
  private final SlowestRequests slowest;
  private final Grid grid;
  private final Time time;

  /** For each window. They are read before its latencies. */
  private final Map<String, Map<SeriesId, List<Slices.Slice<Summary>>>> cancelled = new HashMap<>();

  OldFiles(
      LatencyProperties properties,
      SeriesWindows series,
      InFlightWindows inFlight,
      SlowestRequests slowest,
      Grid grid,
      Time time) {
    this.properties = properties;
    this.series = series;
    this.inFlight = inFlight;
    this.slowest = slowest;
    this.grid = grid;
    this.time = time;
  }

  @Override
  public List<SavedItem> savedItems() {
    return List.of();
  }

  @Override
  public List<Migration> migrations() {
    return List.of(
        new Migration(
            Pattern.compile("cancelled-" + LABEL), SeriesWindows.FILE, this::readCancelled),
        new Migration(Pattern.compile("latency-" + LABEL), SeriesWindows.FILE, this::readLatencies),
        new Migration(
            Pattern.compile("in-flight-" + LABEL), InFlightWindows.FILE, this::readInFlight),
        new Migration(
            Pattern.compile("slowest-(\\d{1,3})-" + LABEL),
            SlowestRequests.FILE,
            this::readSlowest));
  }

  private void readCancelled(MatchResult name, byte[] file) {
    OldWindow old = new OldWindow(name.group(1), grid, time);
    cancelled.put(
        name.group(1),
        OldFiles.<SeriesId, Double, Summary>stepsIn(
            file, old, Watermarks.movingSummary(old.window())));
  }

  private void readLatencies(MatchResult name, byte[] file) {
    OldWindow old = new OldWindow(name.group(1), grid, time);
    WindowStatistic<Double, WindowFigures> figures =
        Watermarks.<Double, WindowFigures, Summary, WindowFigures>combine(
            Watermarks.<Double, Distribution, Double, WindowFigures>combine(
                Watermarks.movingDistribution(old.window(), properties.relativeError()),
                Watermarks.rate(old.window()),
                (millis, perSecond) -> new WindowFigures(millis, perSecond, 0, 0)),
            Watermarks.movingSummary(old.window()),
            (all, errors) ->
                new WindowFigures(all.millis(), all.perSecond(), Math.round(errors.sum()), 0));
    Map<SeriesId, List<Slices.Slice<Summary>>> gaveUp =
        Objects.requireNonNullElse(cancelled.remove(name.group(1)), Map.of());
    OldFiles.<SeriesId, Double, WindowFigures>stepsIn(file, old, figures)
        .forEach(
            (id, steps) -> {
              WindowFigures now = steps.get(0).value();
              long covered = Math.round(1e9 * (double) now.millis().count() / now.perSecond());
              series.carry(
                  id,
                  new Carried(old.span, withCancelled(steps, gaveUp.getOrDefault(id, List.of()))),
                  grid.now() - covered);
            });
  }

  /** The two files were written one after the other, and a request may have come in between. */
  private static List<Slices.Slice<WindowFigures>> withCancelled(
      List<Slices.Slice<WindowFigures>> steps, List<Slices.Slice<Summary>> gaveUp) {
    return IntStream.range(0, steps.size())
        .mapToObj(
            i -> {
              WindowFigures all = steps.get(i).value();
              long count =
                  i < gaveUp.size()
                      ? Math.min(gaveUp.get(i).value().count(), all.millis().count() - all.errors())
                      : 0;
              return new Slices.Slice<>(
                  steps.get(i).moment(), new WindowFigures(all.millis(), 0, all.errors(), count));
            })
        .toList();
  }

  private void readInFlight(MatchResult name, byte[] file) {
    OldWindow old = new OldWindow(name.group(1), grid, time);
    OldFiles.<String, Integer, Integer>stepsIn(file, old, Watermarks.max(old.window()))
        .forEach(
            (observation, steps) ->
                steps.forEach(
                    step ->
                        inFlight.add(
                            observation,
                            new Slices.Slice<>(
                                Math.min(grid.now(), old.arrivalOf(step.moment())),
                                (long) step.value()))));
  }

  private void readSlowest(MatchResult name, byte[] file) {
    OldWindow old = new OldWindow(name.group(2), grid, time);
    WindowStatistic<SlowRequest, List<SlowRequest>> top =
        Watermarks.top(
            old.window(),
            Integer.parseInt(name.group(1)),
            Comparator.comparingDouble(SlowRequest::millis));
    OldFiles.<SeriesId, SlowRequest, List<SlowRequest>>stepsIn(file, old, top)
        .forEach(
            (id, steps) ->
                slowest.add(
                    id,
                    steps.stream()
                        .flatMap(step -> step.value().stream())
                        .distinct()
                        .map(
                            request ->
                                new Slices.Slice<>(
                                    grid.momentOf(request.at()),
                                    new Examples(List.of(request), List.of())))
                        .toList()));
  }

  private static <K, T, R> Map<K, List<Slices.Slice<R>>> stepsIn(
      byte[] file, OldWindow old, WindowStatistic<T, R> statistic) {
    KeyedTracker<K, T, R> tracker = KeyedTracker.of(statistic);
    TrackerFile.restore(tracker, CODECS, file);
    return old.stepsOf(tracker::values);
  }
}
