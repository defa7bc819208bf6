package io.github.watermarks.spring.internal.latency;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;

/** Turns Micrometer's observations into latencies. It never blocks, and never fails a request. */
public final class LatencyHandler implements ObservationHandler<Observation.Context> {

  private static final Log LOG = LogFactory.getLog(LatencyHandler.class);

  /** {@code countedAs} is the name under which it is in flight, if that one is followed. */
  private record Start(long time, @Nullable String countedAs) {}

  private final Set<String> followed;
  private final Set<String> ignoredTags;
  private final SeriesWindows series;
  private final InFlightWindows inFlight;
  private final Scheduler clock;
  private final AtomicBoolean failedBefore = new AtomicBoolean();

  public LatencyHandler(
      LatencyProperties properties,
      SeriesWindows series,
      InFlightWindows inFlight,
      Scheduler clock) {
    this.followed = new HashSet<>(properties.observations());
    this.ignoredTags = new HashSet<>(properties.ignoredTags());
    this.series = series;
    this.inFlight = inFlight;
    this.clock = clock;
  }

  /** A convention sets the name at the start, and a filter may change it at the stop. */
  @Override
  public boolean supportsContext(Observation.Context context) {
    return true;
  }

  @Override
  public void onStart(Observation.Context context) {
    if (context.containsKey(this)) {
      return;
    }
    String name = followedName(context);
    context.put(this, new Start(clock.now(TimeUnit.NANOSECONDS), name));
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
      long now = clock.now(TimeUnit.NANOSECONDS);
      if (start.countedAs() != null) {
        inFlight.stop(start.countedAs(), now);
      }
      String name = followedName(context);
      if (name != null && !Streams.isStream(context)) {
        series.record(
            seriesOf(name, context), Math.max(0, now - start.time()), isError(context), now);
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

  /** Micrometer gives the tags in the order of their keys. */
  private SeriesId seriesOf(String name, Observation.Context context) {
    List<String> parts = new ArrayList<>();
    parts.add(name);
    for (var tag : context.getLowCardinalityKeyValues()) {
      if (!ignoredTags.contains(tag.getKey())) {
        parts.add(tag.getKey());
        parts.add(tag.getValue());
      }
    }
    return new SeriesId(parts);
  }

  /** WebFlux's 404 carries an exception, and is still the client's error. */
  private static boolean isError(Observation.Context context) {
    var tag = context.getLowCardinalityKeyValue("outcome");
    String outcome = tag == null ? "" : tag.getValue();
    return outcome.equals("SERVER_ERROR")
        || (context.getError() != null && !outcome.equals("CLIENT_ERROR"));
  }
}
