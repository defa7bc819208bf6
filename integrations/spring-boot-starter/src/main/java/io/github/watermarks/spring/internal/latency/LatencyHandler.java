package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.spring.internal.support.Time;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Turns Micrometer's observations into latencies. It never blocks, and never fails a request. */
public final class LatencyHandler implements ObservationHandler<Observation.Context> {

  private static final Log LOG = LogFactory.getLog(LatencyHandler.class);

  /** {@code countedAs} is the name under which it is in flight, if that one is followed. */
  private record Start(long time, @Nullable String countedAs) {}

  private final Set<String> followed;
  private final Set<String> ignoredTags;
  private final SeriesWindows series;
  private final InFlightWindows inFlight;
  private final List<RequestListener> listeners;
  private final Time time;
  private final AtomicBoolean failedBefore = new AtomicBoolean();

  LatencyHandler(
      LatencyProperties properties,
      SeriesWindows series,
      InFlightWindows inFlight,
      List<RequestListener> listeners,
      Time time) {
    this.followed = Conventions.withSynonyms(properties.observations());
    this.ignoredTags = Conventions.withSynonyms(properties.ignoredTags());
    this.series = series;
    this.inFlight = inFlight;
    this.listeners = List.copyOf(listeners);
    this.time = time;
  }

  /** A convention sets the name at the start, and a filter may change it at the stop. */
  @Override
  public boolean supportsContext(Observation.Context context) {
    return true;
  }

  @Override
  public void onStart(Observation.Context context) {
    if (isUnderWay(context)) {
      return;
    }
    String name = followedName(context);
    context.put(this, new Start(time.nanos(), name));
    if (name != null) {
      inFlight.start(name);
    }
  }

  @Override
  public void onStop(Observation.Context context) {
    // Removed, so that an observation that is stopped twice counts once.
    if (!(context.remove(this) instanceof Start start)) {
      return;
    }
    try {
      long now = time.nanos();
      if (start.countedAs() != null) {
        inFlight.stop(start.countedAs(), now);
      }
      String name = followedName(context);
      if (name != null) {
        record(name, context, Math.max(0, now - start.time()), now);
      }
    } catch (RuntimeException failure) {
      if (!failedBefore.getAndSet(true)) {
        LOG.warn("Could not record an observation. Further failures are not logged.", failure);
      }
    }
  }

  private @Nullable String followedName(Observation.Context context) {
    return followed.contains(context.getName()) ? context.getName() : null;
  }

  boolean isUnderWay(Observation.Context context) {
    return context.containsKey(this);
  }

  private void record(String name, Observation.Context context, long nanos, long now) {
    List<String> parts = new ArrayList<>();
    parts.add(name);
    int status = 0;
    String word = "";
    // Micrometer gives the tags in the order of their keys.
    for (var tag : context.getLowCardinalityKeyValues()) {
      switch (tag.getKey()) {
        case "status", Conventions.STATUS_CODE -> status = httpStatus(tag.getValue());
        case "outcome", Conventions.REACTOR_STATUS -> word = tag.getValue();
        default -> {}
      }
      if (!ignoredTags.contains(tag.getKey())) {
        parts.add(tag.getKey());
        parts.add(tag.getValue());
      }
    }
    if (!Streams.isStream(context, status)) {
      Outcome outcome = Outcome.of(context, status, word);
      SeriesId own = new SeriesId(parts);
      Request request =
          new Request(own, series.record(own, nanos, outcome, now), nanos, outcome, now, context);
      listeners.forEach(listener -> listener.onEnd(request));
    }
  }

  /** Spring has words such as IO_ERROR in place of a status. Those are 0. */
  private static int httpStatus(String text) {
    boolean isNumber = text.length() == 3;
    for (int i = 0; isNumber && i < 3; i++) {
      isNumber = Character.isDigit(text.charAt(i));
    }
    return isNumber ? Integer.parseInt(text) : 0;
  }
}
