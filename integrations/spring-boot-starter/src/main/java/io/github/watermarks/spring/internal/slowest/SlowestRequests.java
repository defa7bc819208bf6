package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.spring.internal.request.Request;
import io.github.watermarks.spring.internal.request.RequestListener;
import io.github.watermarks.spring.internal.series.Outcome;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Slices;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.support.Frame;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** The slowest requests and the latest errors of each series, in each window. */
public final class SlowestRequests implements RequestListener, SavedState {

  public static final String FILE = "requests";

  /**
   * A request has to be slower than {@code millis} to be one of the slowest of the slice that lasts
   * until then.
   */
  private record Bar(double millis, long until) {}

  /** It is changed only inside the map's lock for its key. */
  private final class OfSeries {
    private final Slices<Examples> slices =
        new Slices<>(grid, (older, newer) -> older.join(newer, kept));
    private Examples ofSlice = Examples.NONE;
    private volatile Bar bar = new Bar(-1, Long.MIN_VALUE);

    synchronized void addNew(Examples request, long now) {
      ofSlice = (now > bar.until() ? Examples.NONE : ofSlice).join(request, kept);
      bar =
          new Bar(
              ofSlice.slowest().size() < kept ? -1 : ofSlice.slowest().get(kept - 1).millis(),
              grid.endOfSlice(now));
      slices.add(now, request);
    }

    synchronized <V> V with(Function<Slices<Examples>, V> reader) {
      return reader.apply(slices);
    }

    synchronized void add(Slices.Slice<Examples> slice) {
      slices.add(slice.moment(), slice.value());
    }
  }

  private final int kept;
  private final ShownUrls urls;
  private final SeriesNames names;
  private final Grid grid;
  private final Time time;
  private final Map<SeriesId, OfSeries> series = new ConcurrentHashMap<>();

  SlowestRequests(int kept, ShownUrls urls, SeriesNames names, Grid grid, Time time) {
    this.kept = kept;
    this.urls = urls;
    this.names = names;
    this.grid = grid;
    this.time = time;
  }

  /**
   * Reading a request's URL and trace costs more than recording it, so one that is too quick is
   * passed over first.
   */
  @Override
  public void onEnd(Request request) {
    long now = grid.at(request.endedAt());
    double millis = request.nanos() / 1e6;
    OfSeries known = series.get(request.series());
    Bar bar = known == null ? null : known.bar;
    boolean hasFailed = request.outcome() == Outcome.ERROR;
    if (kept == 0 || (bar != null && now <= bar.until() && millis <= bar.millis() && !hasFailed)) {
      return;
    }
    SlowRequest slow =
        new SlowRequest(
            time.wall().toEpochMilli(),
            millis,
            request.outcome().name(),
            urls.of(request.tags().id(), () -> Clues.url(request.context())),
            Clues.traceId(request.context()));
    Examples one =
        new Examples(
            List.of(slow),
            hasFailed
                ? List.of(
                    new FailedRequest(
                        slow, request.tags().status(), Clues.exception(request.failure())))
                : List.of());
    change(request.series(), own -> own.addNew(one, now));
  }

  public Examples of(SeriesId id, Duration window) {
    OfSeries own = series.get(id);
    return own == null
        ? Examples.NONE
        : own.with(slices -> slices.read(grid.spans().indexOf(window), grid.now()))
            .orElse(Examples.NONE);
  }

  /** Adds some of an earlier run. */
  public void add(SeriesId stored, List<Slices.Slice<Examples>> slices) {
    names
        .of(stored)
        .filter(id -> kept > 0)
        .ifPresent(
            id ->
                slices.forEach(
                    slice ->
                        change(
                            id,
                            own ->
                                own.add(
                                    new Slices.Slice<>(
                                        slice.moment(),
                                        Examples.NONE
                                            .join(slice.value(), kept)
                                            .shownBy(urls, id))))));
  }

  @Override
  public List<SavedItem> savedItems() {
    return List.of(new SavedItem(FILE, this::toBytes, this::addAll));
  }

  /** Lets go of the series that have gone. */
  void onTick() {
    long now = grid.now();
    series
        .keySet()
        .forEach(
            id ->
                series.computeIfPresent(
                    id, (same, own) -> own.with(slices -> slices.isEmpty(now)) ? null : own));
  }

  private void change(SeriesId id, Consumer<OfSeries> change) {
    series.compute(
        id,
        (same, known) -> {
          OfSeries own = known == null ? new OfSeries() : known;
          change.accept(own);
          return own;
        });
  }

  private byte[] toBytes() {
    return Frame.REQUESTS_FILE.write(
        out -> {
          long present = grid.writePresent(out);
          Frame.writeEach(
              out,
              List.copyOf(series.entrySet()),
              (each, same) -> {
                each.getKey().write(out);
                Slices.write(
                    out,
                    each.getValue().with(slices -> slices.held(present)),
                    present,
                    Examples::write);
              });
        });
  }

  private void addAll(byte[] file) {
    Frame.REQUESTS_FILE
        .read(
            file,
            in -> {
              long present = grid.readPresent(in);
              return Frame.readEach(
                  in,
                  same -> Map.entry(SeriesId.read(in), Slices.read(in, present, Examples::read)));
            })
        .forEach(each -> add(each.getKey(), each.getValue()));
  }
}
