package io.github.watermarks.internal.replica;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.alarm.AlarmRunner;
import io.github.watermarks.internal.alarm.Rule;
import io.github.watermarks.internal.plan.Compositions;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.running.OwnTime;
import io.github.watermarks.internal.snapshot.Codecs;
import io.github.watermarks.internal.snapshot.Envelope;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import java.util.List;
import java.util.function.Function;

/** What the keys of one task have in common: the runner of {@code alarmPerKey}, and their time. */
public final class LoggedAlarms<T, R> {

  final Plan<T, R> plan;
  final Codecs codecs;
  final Function<byte[], ? extends T> decode;
  final Notices notices = new Notices();
  final AlarmRunner<LoggedAlarm<T, R>, T, R> runner;
  final OwnTime ownTime;

  /** How many of the terms are the user's. */
  final int statistics;

  private final SharedTime time;

  /** All that decides when a key is due, apart from the key. */
  private final List<Long> waits;

  /** {@code timekeeper} gives the time to a statistic that has no timestamps. */
  public LoggedAlarms(
      Plan<T, R> statistic,
      Plan<T, ?> timekeeper,
      Rule<? super R> rule,
      long retiringAfter,
      Codecs codecs,
      Function<byte[], ? extends T> decode) {
    this.plan = statistic.hasTimestamps() ? statistic : Compositions.dated(statistic, timekeeper);
    this.statistics = statistic.terms().size();
    this.codecs = codecs;
    this.decode = decode;
    Clocks.Manual clock = new Clocks.Manual();
    this.runner =
        new AlarmRunner<>(
            plan,
            new Origin(0, new HostClock(clock)),
            notices,
            key -> rule,
            retiringAfter,
            LoggedAlarm::emit);
    this.ownTime = (OwnTime) runner.time;
    this.time = new SharedTime(ownTime, clock);
    this.waits = List.of(rule.silence(), rule.firingAfter(), rule.clearingAfter(), retiringAfter);
  }

  public SharedTime time() {
    return time;
  }

  public byte[] save() {
    SnapshotWriter out = writer();
    waits.forEach(out::whole);
    time.save(out);
    return out.finish();
  }

  /** Returns whether the rule has the waits that it had. */
  public boolean load(byte[] saved) {
    SnapshotReader in = reader(saved);
    return in.readAll(
        () -> {
          List<Long> before = waits.stream().map(wait -> in.whole(0, NEVER)).toList();
          time.load(in);
          return before.equals(waits);
        });
  }

  SnapshotWriter writer() {
    return new SnapshotWriter(Envelope.ALARM, plan.terms(), codecs);
  }

  SnapshotReader reader(byte[] saved) {
    return new SnapshotReader(Envelope.ALARM, saved, "alarm", plan.terms(), codecs);
  }
}
