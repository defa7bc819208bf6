package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.Codec;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.spring.internal.latency.Request;
import io.github.watermarks.spring.internal.latency.RequestListener;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.state.TrackerFile;
import io.github.watermarks.spring.internal.support.Spans;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The slowest requests of each series, over the longest window.
 *
 * <p>Reading a request's URL and trace costs more than recording it. So one that is quicker than
 * enough others of the same second is passed over: those stay in the window as long as it would,
 * give or take that second.
 */
public final class SlowestRequests implements RequestListener, SavedState {
  /** The slowest latencies of a series since some moment. */
  private final class Bar {
    final long since;
    private final PriorityQueue<Long> slowest = new PriorityQueue<>();
    volatile long height;

    Bar(long since) {
      this.since = since;
    }

    synchronized void raise(long nanos) {
      slowest.add(nanos);
      if (slowest.size() > kept) {
        slowest.remove();
      }
      height = slowest.size() == kept ? slowest.element() : 0;
    }
  }

  private final int kept;
  private final Duration span;
  private final long barNanos;
  private final Time time;
  private final KeyedTracker<SeriesId, SlowRequest, List<SlowRequest>> tracker;
  private final Map<SeriesId, Bar> bars = new ConcurrentHashMap<>();

  SlowestRequests(int kept, Duration span, Time time) {
    this.kept = kept;
    this.span = span;
    this.barNanos = Math.min(Tick.PERIOD.toNanos(), span.toNanos() / 60);
    this.time = time;
    this.tracker =
        KeyedTracker.of(
            Watermarks.top(
                Spans.sliced(span, time.scheduler()),
                Math.max(1, kept),
                Comparator.comparingDouble(SlowRequest::millis)));
  }

  @Override
  public void onEnd(Request request) {
    if (kept == 0) {
      return;
    }
    Bar bar = bars.get(request.series());
    if (bar == null || request.endedAt() - bar.since >= barNanos) {
      bar = new Bar(request.endedAt());
      bars.put(request.series(), bar);
    }
    if (request.nanos() >= bar.height) {
      bar.raise(request.nanos());
      tracker.store(
          request.series(),
          new SlowRequest(
              time.wall().toEpochMilli(),
              request.nanos() / 1e6,
              request.outcome().name(),
              Clues.url(request.context()),
              Clues.traceId(request.context())));
    }
  }

  /** The slowest first. */
  public List<SlowRequest> of(SeriesId id) {
    return tracker.value(id).orElse(List.of());
  }

  @Override
  public List<SavedItem> savedItems() {
    Map<String, Codec<?>> codecs = new TreeMap<>(SeriesId.CODECS);
    codecs.put("request", SlowRequest.CODEC);
    return kept == 0
        ? List.of()
        : List.of(TrackerFile.of("slowest-" + kept + "-" + Spans.label(span), tracker, codecs));
  }

  /** Lets go of the series that have gone. */
  void onTick() {
    bars.clear();
  }
}
