package io.github.watermarks.internal.alarm;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.running.RunningKeys;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.window.Limit;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An alarm for each key, on a statistic that it runs itself.
 *
 * @param <E> what is emitted
 */
public final class Alarms<K, T, R, E> extends RunningKeys<K, T, R, AlarmKey<K, T, R>, E> {
  /**
   * What the keys are, and how long they live.
   *
   * @param retiringAfter in nanoseconds, or {@code NEVER}
   */
  public record Keys<T, K>(
      Function<? super T, ? extends K> keyOf,
      List<K> expected,
      long retiringAfter,
      Limit maxKeys) {}

  private final AlarmRunner<K, T, R> runner;
  private final Keys<T, K> given;
  private final Outbox<K, R> outbox;
  private final Function<Keyed<K, AlarmEvent<R>>, E> shape;

  /** Those that {@link #advance} still has to add, where a failure ends the flow. */
  private Iterator<K> expected;

  /** The age of the snapshot that it was loaded from, until it resumes. */
  private long downtime;

  private Alarms(
      AlarmRunner<K, T, R> runner,
      Keys<T, K> keys,
      Outbox<K, R> outbox,
      Function<Keyed<K, AlarmEvent<R>>, E> shape) {
    super(runner, keys.keyOf(), keys.maxKeys());
    this.runner = runner;
    this.given = keys;
    this.outbox = outbox;
    this.shape = shape;
    this.expected = keys.expected().iterator();
  }

  public static <K, T, R, E> Alarms<K, T, R, E> of(
      Plan<T, R> plan,
      Origin origin,
      Notices notices,
      Keys<T, K> keys,
      Function<? super K, Rule<? super R>> ruleOf,
      Function<Keyed<K, AlarmEvent<R>>, E> shape) {
    Outbox<K, R> outbox = plan.isInEventTime() ? new Outbox.All<>() : new Outbox.Latest<>();
    return new Alarms<>(
        new AlarmRunner<>(plan, origin, notices, ruleOf, keys.retiringAfter(), outbox::add),
        keys,
        outbox,
        shape);
  }

  @Override
  public boolean advance() {
    while (expected.hasNext()) {
      expect(expected.next());
    }
    return super.advance();
  }

  @Override
  protected void checkRoom(K name) {
    outbox.checkRoom(name, given.maxKeys());
  }

  @Override
  public boolean hasWaiting() {
    return !outbox.isEmpty();
  }

  @Override
  public @Nullable E poll() {
    Keyed<K, AlarmEvent<R>> event = outbox.poll();
    return event == null ? null : shape.apply(event);
  }

  @Override
  public void save(SnapshotWriter out) {
    out.whole(runner.untilSettled(pause.lastAttended(runner.now())));
    super.save(out);
    outbox.save(out);
    // Those that have been forgotten since are not to be expected anew.
    for (K name : expected.hasNext() ? List.<K>of() : given.expected()) {
      if (keys.get(name) == null) {
        out.flag(true);
        out.object(name);
      }
    }
    out.flag(false);
  }

  @Override
  public void load(SnapshotReader in, long age) {
    downtime = age;
    runner.settleIn(in.nanos(), runner.now());
    super.load(in, age);
    outbox.load(in, name -> Optional.ofNullable(keys.get(name)).map(key -> key.window().result()));
    Set<K> forgotten = new HashSet<>();
    while (in.flag()) {
      forgotten.add(in.typedObject());
    }
    expected = given.expected().stream().filter(name -> !forgotten.contains(name)).iterator();
  }

  @Override
  public void resume() {
    long paused = pause.end();
    super.resume();
    long away = Math.min(paused + downtime, runner.longestSpan());
    downtime = 0;
    if (runner.goesByHost() && (paused > 0 || away > 0)) {
      long now = runner.now();
      runner.settleIn(Math.max(runner.untilSettled(now - paused), away), now);
      for (AlarmKey<K, T, R> key : keys.inOrder()) {
        runner.postpone(key, paused, away > 0);
        file(key);
      }
    }
  }
}
