package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.spring.internal.latency.Request;
import io.github.watermarks.spring.internal.support.Spans;
import io.github.watermarks.spring.internal.support.Time;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.atomic.LongAdder;
import reactor.core.Disposable;
import reactor.core.publisher.Sinks;

/** An {@link Alarm} on the share of some requests that are bad. The tick polls it. */
final class Objective {
  /** {@code fresh} is whether a request has ended since the last reading. */
  private record Reading(long count, long bad, boolean fresh, boolean silent) {}

  final Goal goal;
  private final Time time;
  private final Tracker<Boolean, Summary> requests;
  private final LongAdder ended = new LongAdder();
  private final Sinks.Many<Optional<Reading>> readings =
      Sinks.many().unicast().onBackpressureError();

  // Only the tick's thread uses these.
  private final Queue<AlarmEvent<Reading>> changes = new ArrayDeque<>();
  private long endedBefore;
  private long lastHeard;

  private volatile ObjectiveStatus status;

  Objective(Goal goal, Time time) {
    this.goal = goal;
    this.time = time;
    this.requests =
        Tracker.of(
            Watermarks.movingSummary(
                Spans.sliced(goal.window(), time.scheduler()), (Boolean bad) -> bad ? 1 : 0));
    this.lastHeard = time.nanos();
    this.status =
        new ObjectiveStatus(goal.id(), false, time.wall().toEpochMilli(), 0, 0, false, false);
  }

  /**
   * As bad requests leave a silent window the target may be met, so only a new request can clear
   * it.
   */
  Disposable watch() {
    return Alarm.<Reading>when(
            now -> now.silent() || goal.isFarOff(now.count(), now.bad()),
            now -> now.fresh() && goal.isMet(now.count(), now.bad()))
        .on(time.scheduler())
        .watch(readings.asFlux())
        .subscribe(changes::add);
  }

  void add(Request request) {
    requests.store(goal.isBad(request));
    ended.increment();
  }

  ObjectiveStatus status() {
    return status;
  }

  /** Takes a reading, and returns whether that has fired or cleared it. */
  boolean poll() {
    long endedNow = ended.sum();
    boolean fresh = endedNow != endedBefore;
    endedBefore = endedNow;
    lastHeard = fresh ? time.nanos() : lastHeard;
    Optional<Summary> window = requests.value();
    Reading now =
        new Reading(
            window.map(Summary::count).orElse(0L),
            Math.round(window.map(Summary::sum).orElse(0.0)),
            fresh,
            time.nanos() - lastHeard >= goal.silentNanos());

    readings.tryEmitNext(Optional.of(now)).orThrow();
    AlarmEvent<Reading> change = changes.poll();
    ObjectiveStatus before = status;
    status =
        new ObjectiveStatus(
            goal.id(),
            change == null ? before.firing() : change.firing(),
            change == null ? before.since() : change.since().toEpochMilli(),
            now.count(),
            now.bad(),
            now.silent(),
            endedNow > 0);
    return change != null;
  }
}
