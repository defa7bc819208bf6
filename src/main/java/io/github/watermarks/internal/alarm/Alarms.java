package io.github.watermarks.internal.alarm;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.running.RunningKeys;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.window.Limit;
import java.util.Iterator;
import java.util.List;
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

  private final Keys<T, K> keys;
  private final Outbox<K, R> outbox;
  private final Function<Keyed<K, AlarmEvent<R>>, E> shape;

  /** Those that {@link #advance} still has to add, where a failure ends the flow. */
  private Iterator<K> expected;

  private Alarms(
      AlarmRunner<K, T, R> runner,
      Keys<T, K> keys,
      Outbox<K, R> outbox,
      Function<Keyed<K, AlarmEvent<R>>, E> shape) {
    super(runner, keys.keyOf(), keys.maxKeys());
    this.keys = keys;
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
    outbox.checkRoom(name, keys.maxKeys());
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
}
