package io.github.watermarks.dashboard.series;

import io.github.watermarks.Codec;
import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Restorable;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.dashboard.Settings;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import reactor.core.publisher.BufferOverflowStrategy;
import reactor.core.publisher.Flux;

/**
 * All series, as keys of the library's trackers. This is the class to copy. The starter saves it.
 */
@Component
public class SeriesStore implements Restorable {

  public static final String HEAP = "heap-mb";
  public static final String LATENCY = "latency-ms";

  private static final Logger LOG = LoggerFactory.getLogger(SeriesStore.class);
  private static final int MOST_WAITING_HIGHS = 65_536;

  private record Recent(Summary summary, Map<Double, Double> quantiles) {}

  private record Lifetime(Point high, Point last) {}

  /** Says which series exist, even without a value, and so bounds the keys of the others. */
  private final KeyedTracker<String, Integer, Integer> names;

  private final KeyedTracker<String, Double, Recent> recent;
  private final KeyedHighWaterMark<String, Point> highs;
  private final KeyedTracker<String, Point, Lifetime> lifetimes =
      KeyedTracker.of(
          Watermarks.combine(
              Watermarks.max(Window.all(), Point.BY_VALUE),
              Watermarks.movingReduce(Window.all(), (Point older, Point newer) -> newer),
              Lifetime::new));

  final KeyedTracker<String, Point, Point> lastNewHighs =
      KeyedTracker.of(Watermarks.movingReduce(Window.all(), (Point older, Point newer) -> newer));

  public SeriesStore(Settings settings) {
    Window<Object> window = settings.slicedWindow();
    names =
        KeyedTracker.of(
            Watermarks.allTime(), settings.maxSeries(), ChronoUnit.FOREVER.getDuration());
    highs = KeyedHighWaterMark.of(window, Point.BY_VALUE);
    recent =
        KeyedTracker.of(
            Watermarks.combine(
                Watermarks.movingSummary(window),
                Watermarks.approximateQuantiles(window, List.of(0.5, 0.95, 0.99), 0.01),
                Recent::new));
    addBuiltInSeries();
  }

  /** Makes the series and stores the values, or returns false if there are too many series. */
  public boolean tryStore(String name, List<Double> values) {
    try {
      names.store(name, 0);
    } catch (IllegalStateException overflow) {
      return false;
    }
    long now = System.currentTimeMillis();
    for (Double value : values) {
      boolean newHigh = highs.store(name, new Point(now, value, true));
      lifetimes.store(name, new Point(now, value, newHigh));
      if (newHigh) {
        lastNewHighs.store(name, new Point(now, value, true));
      }
      // Last, so that whoever hears of this change finds the others up to date.
      recent.store(name, value);
    }
    return true;
  }

  public void delete(String name) {
    recent.remove(name);
    highs.remove(name);
    lifetimes.remove(name);
    lastNewHighs.remove(name);
    names.remove(name);
  }

  public boolean has(String name) {
    return names.value(name).isPresent();
  }

  public List<String> names() {
    return names.values().keySet().stream().sorted().toList();
  }

  public Marks marks(String name) {
    return marksOf(name, recent.value(name));
  }

  public Optional<Point> last(String name) {
    return lifetimes.value(name).map(Lifetime::last);
  }

  /** These are saved apart, so one may be left of a series whose other figures were lost. */
  public Optional<Point> lastNewHigh(String name) {
    return last(name)
        .flatMap(last -> last.newHigh() ? Optional.of(last) : lastNewHighs.value(name));
  }

  /** The current marks and then each change, until the series is deleted. */
  public Flux<Marks> changes(String name) {
    return recent.changes(name).map(now -> marksOf(name, now)).takeUntilOther(deletionOf(name));
  }

  /** The buffer comes after the filter, so that other series cannot overflow it. */
  public Flux<Point> newHighs(String name) {
    return highs
        .newHigh()
        .filter(high -> high.key().equals(name))
        .map(Keyed::value)
        .takeUntilOther(deletionOf(name))
        .onBackpressureBuffer(MOST_WAITING_HIGHS, BufferOverflowStrategy.ERROR);
  }

  /** The names come last, so that they include each series that the others know. */
  @Override
  public byte[] snapshot(Codec<?>... unused) {
    return Snapshots.join(
        List.of(
            recent.snapshot(),
            highs.snapshot(Point.CODEC),
            lifetimes.snapshot(Point.CODEC),
            names.snapshot()));
  }

  /** For a new store. It takes all the series and their records, or throws and keeps none. */
  @Override
  public void restore(byte[] snapshot, Codec<?>... unused) {
    List<byte[]> parts = Snapshots.split(snapshot);
    try {
      lifetimes.restore(parts.get(2), Point.CODEC);
      names.restore(parts.get(3));
      restoreWindows(parts.get(0), parts.get(1));
    } finally {
      // Keys with no name are left by a failure, or by a deletion between two snapshots.
      Stream.of(recent.values(), highs.values(), lifetimes.values())
          .flatMap(values -> values.keySet().stream())
          .filter(name -> !has(name))
          .forEach(this::delete);
      addBuiltInSeries();
    }
  }

  /** Those of another {@code dashboard.window} are refused, and fill again within one window. */
  private void restoreWindows(byte[] ofRecent, byte[] ofHighs) {
    try {
      recent.restore(ofRecent);
      highs.restore(ofHighs, Point.CODEC);
    } catch (IllegalArgumentException refusal) {
      recent.reset();
      LOG.warn(
          "The series keep their records, and their windows start empty: {}", refusal.getMessage());
    }
  }

  private void addBuiltInSeries() {
    List.of(HEAP, LATENCY).forEach(name -> tryStore(name, List.of()));
  }

  private Flux<?> deletionOf(String name) {
    return names.changes(name).filter(Optional::isEmpty);
  }

  /** High and low come from the summary, so that they describe the same moment. */
  private Marks marksOf(String name, Optional<Recent> window) {
    Optional<Summary> summary = window.map(Recent::summary);
    return new Marks(
        summary.map(Summary::max).orElse(null),
        summary.map(Summary::min).orElse(null),
        lifetimes.value(name).map(lifetime -> lifetime.high().value()).orElse(null),
        summary.orElse(null),
        window.map(Recent::quantiles).orElse(null));
  }
}
