package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.Outcome;
import io.github.watermarks.spring.internal.support.Time;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Turns Micrometer's observations into latencies. It never blocks, and never fails a request. */
public final class LatencyHandler implements ObservationHandler<Observation.Context> {

  private static final Log LOG = LogFactory.getLog(LatencyHandler.class);

  private final OpenRequests open;
  private final TagReader tags;
  private final SeriesWindows series;
  private final InFlightWindows inFlight;
  private final RequestListener[] listeners;
  private final Time time;
  private final AtomicBoolean failedBefore = new AtomicBoolean();

  LatencyHandler(
      OpenRequests open,
      TagReader tags,
      SeriesWindows series,
      InFlightWindows inFlight,
      List<RequestListener> listeners,
      Time time) {
    this.open = open;
    this.tags = tags;
    this.series = series;
    this.inFlight = inFlight;
    this.listeners = listeners.toArray(RequestListener[]::new);
    this.time = time;
  }

  /** A convention sets the name at the start, and a filter may change it at the stop. */
  @Override
  public boolean supportsContext(Observation.Context context) {
    return true;
  }

  @Override
  public void onStart(Observation.Context context) {
    if (open.of(context) == null) {
      open.start(context, inFlight.counterOf(context.getName()));
    }
  }

  @Override
  public void onStop(Observation.Context context) {
    try {
      long now = time.nanos();
      OpenRequest request = open.stop(context, now);
      String name = context.getName();
      if (request != null && name != null && inFlight.counterOf(name) != null) {
        record(name, context, request, now);
      }
    } catch (RuntimeException failure) {
      if (!failedBefore.getAndSet(true)) {
        LOG.warn("Could not record an observation. Further failures are not logged.", failure);
      }
    }
  }

  private void record(String name, Observation.Context context, OpenRequest opened, long now) {
    Tagged tagged = tags.read(name, context.getLowCardinalityKeyValues());
    if (tagged == null || Streams.isStream(context, tagged.status())) {
      return;
    }
    long nanos = Math.max(0, now - opened.start);
    Outcome outcome = Outcomes.of(context, tagged.status(), tagged.word());
    Request request =
        new Request(
            tagged,
            series.record(tagged.id(), nanos, outcome, now),
            nanos,
            outcome,
            now,
            opened,
            context);
    for (RequestListener listener : listeners) {
      listener.onEnd(request);
    }
  }
}
