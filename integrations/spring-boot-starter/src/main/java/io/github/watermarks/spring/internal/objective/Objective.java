package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.Alarm;
import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Reason;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Slices;
import io.github.watermarks.spring.internal.support.Time;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import reactor.core.Disposable;
import reactor.core.publisher.Sinks;

/** An {@link Alarm} on the share of some requests that are bad. The tick polls it. */
final class Objective {

  /** A loop that never comes back starts no request, so none could show it. */
  private static final long LONGEST_BLOCK_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** The two are never both true. */
  private record Verdict(boolean fires, boolean clears) {}

  /** What is saved of it. */
  record Saved(
      boolean matched,
      long since,
      List<Slices.Slice<Tally>> all,
      List<Slices.Slice<Tally>> sinceClearing) {}

  final Goal goal;
  final Counters counters;
  private final Grid grid;
  private final Time time;
  private final Sinks.Many<Optional<Verdict>> verdicts =
      Sinks.many().unicast().onBackpressureError();

  // All are guarded by this.
  private final Judge judge;
  private Tally counted = Tally.NONE;
  private long ended;
  private long lastHeard;
  private boolean isFiring;

  private volatile ObjectiveStatus status;

  Objective(Goal goal, Time time) {
    this.goal = goal;
    this.counters = new Counters(goal);

    this.time = time;
    this.judge = new Judge(goal, time);
    this.grid = judge.grid;
    this.lastHeard = time.nanos();
    this.status =
        new ObjectiveStatus(
            goal.id(),
            false,
            time.wall().toEpochMilli(),
            false,
            false,
            Reason.of(Summaries.ofRequests(goal, null, 0, 0, false)));
  }

  /** It has no waits, so each event comes during the poll that causes it. */
  Disposable watch() {
    return Alarm.when(Verdict::fires, Verdict::clears)
        .watch(verdicts.asFlux())
        .subscribe(event -> isFiring = event.firing());
  }

  ObjectiveStatus status() {
    return status;
  }

  /**
   * Takes a reading.
   *
   * @param alert the one that fires for it, which after a restore is news to the alarm
   * @param readyFor the nanoseconds for which the application has been ready
   * @param blockedFor those for which an event loop has been blocked
   */
  synchronized ObjectiveStatus poll(Optional<Alert> alert, long readyFor, long blockedFor) {
    if (alert.isPresent() && !isFiring) {
      verdicts.tryEmitNext(Optional.of(new Verdict(true, false))).orThrow();
    }
    long now = grid.now();
    boolean isFresh = takeCounts(now);
    Judge.Finding window = judge.at(now);
    boolean isSilent = Math.min(time.nanos() - lastHeard, readyFor) >= goal.silentNanos();
    boolean isBlocked =
        goal.isOfServer() && blockedFor >= Math.max(LONGEST_BLOCK_NANOS, goal.withinNanos());

    boolean fires = isSilent || isBlocked || window.isFarOff();
    // As bad requests leave a silent window the target may be met, so only a new request can clear
    // it.
    verdicts
        .tryEmitNext(Optional.of(new Verdict(fires, !fires && window.isMet() && isFresh)))
        .orThrow();
    if (alert.isPresent() && !isFiring) {
      judge.sinceClearing.clear();
    }

    SeriesId only = counters.onlySeries();
    String summary =
        isBlocked
            ? Summaries.ofBlockedLoop(goal, only, blockedFor)
            : isSilent
                ? Summaries.ofSilence(goal, only)
                : Summaries.ofRequests(
                    goal, only, window.count(), window.bad(), window.hasCancelled());
    long since =
        alert.isPresent() != isFiring
            ? time.wall().toEpochMilli()
            : alert.map(Alert::from).orElse(status.since());
    SeriesId route = counters.seriesToLookAt();
    status =
        new ObjectiveStatus(
            goal.id(),
            isFiring,
            since,
            isSilent,
            status.matched() || counted.count() > 0,
            new Reason(
                summary,
                window.count(),
                window.bad(),
                route != null ? route : alert.map(open -> open.reason().route()).orElse(null)));
    return status;
  }

  synchronized void write(DataOutputStream out) throws IOException {
    long present = grid.writePresent(out);
    out.writeBoolean(status.matched());
    out.writeLong(status.since());
    Slices.write(out, judge.all.held(present), present, Tally::write);
    Slices.write(out, judge.sinceClearing.held(present), present, Tally::write);
  }

  Saved read(ByteBuffer in) {
    long present = grid.readPresent(in);
    return new Saved(
        in.get() != 0,
        in.getLong(),
        Slices.read(in, present, Tally::read),
        Slices.read(in, present, Tally::read));
  }

  synchronized void add(Saved saved) {
    saved.all().forEach(slice -> judge.all.add(slice.moment(), slice.value()));
    saved.sinceClearing().forEach(slice -> judge.sinceClearing.add(slice.moment(), slice.value()));
    status =
        new ObjectiveStatus(
            goal.id(),
            isFiring,
            saved.since(),
            status.silent(),
            status.matched() || saved.matched(),
            status.reason());
  }

  /** Returns whether there were new ones. */
  private boolean takeCounts(long now) {
    Tally total = counters.total();
    Tally fresh = total.minus(counted);
    counted = total;
    long endedNow = counters.ended(total);
    lastHeard = endedNow == ended ? lastHeard : time.nanos();
    ended = endedNow;
    if (fresh.count() > 0) {
      judge.add(fresh, now);
    }
    return fresh.count() > 0;
  }
}
