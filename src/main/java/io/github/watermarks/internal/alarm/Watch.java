package io.github.watermarks.internal.alarm;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.internal.keys.KeySchedule;
import io.github.watermarks.internal.keys.ScheduledKey;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.timed.TimedState;
import io.github.watermarks.internal.window.Limit;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Alarms on the results of a live flow, each of which holds until the next. A key that is at rest
 * is not kept.
 *
 * @param <E> what is emitted
 */
public final class Watch<T, K, V, E> implements TimedState<T, E> {
  /** How the elements of a flow hold keys and results, and how its events do. */
  public record Shape<T, K, V, E>(
      Function<T, K> keyOf,
      Function<T, Optional<V>> valueOf,
      Function<Keyed<K, AlarmEvent<V>>, E> events) {}

  private static final class Key<K, V> extends ScheduledKey<K> {
    AlarmState state = AlarmState.CLEAR;

    /** Needed only while it waits. */
    @Nullable V latest;

    Key(K name) {
      super(name);
    }
  }

  private final Shape<T, K, V, E> shape;
  private final Rule<? super V> rule;
  private final Limit maxKeys;
  private final Clocks clocks;
  private final KeySchedule<K, Key<K, V>> keys;
  private final Outbox<K, V> outbox = new Outbox.Latest<>();

  /** The {@code expected} keys have no result at first. */
  public Watch(
      Shape<T, K, V, E> shape,
      Rule<? super V> rule,
      List<K> expected,
      Limit maxKeys,
      Clocks clocks) {
    this.shape = shape;
    this.rule = rule;
    this.maxKeys = maxKeys;
    this.clocks = clocks;
    this.keys = new KeySchedule<>(maxKeys);
    expected.forEach(name -> onResult(name, null));
  }

  @Override
  public boolean accept(T element) {
    K name = shape.keyOf().apply(element);
    try {
      onResult(name, rule.resultOf(shape.valueOf().apply(element).orElse(null)));
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, name);
    }
    return false;
  }

  @Override
  public boolean advance() {
    long now = clocks.now();
    Instant date = Instant.ofEpochMilli(clocks.wallMillis());
    for (int i = 0; i < BATCH; i++) {
      Key<K, V> key = keys.firstDueBy(now);
      if (key == null) {
        return false;
      }
      onTime(key, now, date);
      file(key);
    }
    return true;
  }

  @Override
  public long deadline() {
    Key<K, V> first = keys.first();
    return first == null ? NO_DEADLINE : TimedState.deadlineAt(first.time());
  }

  @Override
  public boolean hasWaiting() {
    return !outbox.isEmpty();
  }

  @Override
  public @Nullable E poll() {
    Keyed<K, AlarmEvent<V>> event = outbox.poll();
    return event == null ? null : shape.events().apply(event);
  }

  private void onResult(K name, @Nullable V result) {
    Verdict verdict = rule.on(result);
    Key<K, V> known = keys.get(name);
    if (known == null && verdict != Verdict.FIRES) {
      return;
    }
    Key<K, V> key = known == null ? admit(name) : known;
    if (key.state.keepsCourse(verdict)) {
      if (key.state.isWaiting()) {
        key.latest = result;
      }
      return;
    }
    long now = clocks.now();
    Instant date = Instant.ofEpochMilli(clocks.wallMillis());
    // The timer may be late, and a wait that is over must not be broken any more. But one that
    // ends just as the results do has run out in silence.
    onTime(key, verdict == Verdict.UNKNOWN ? now - 1 : now, date);
    key.latest = result;
    key.state = key.state.on(verdict, now, date);
    onTime(key, now, date);
    file(key);
  }

  private Key<K, V> admit(K name) {
    outbox.checkRoom(name, maxKeys);
    Key<K, V> key = keys.identified(new Key<>(name));
    keys.add(key);
    return key;
  }

  private void onTime(Key<K, V> key, long now, Instant date) {
    if (key.state.isDue(rule, now)) {
      AlarmEvent<V> event = key.state.eventAt(date, key.latest);
      key.state = key.state.afterWait();
      key.latest = null;
      if (event != null) {
        outbox.add(key.name(), event);
      }
    }
  }

  private void file(Key<K, V> key) {
    if (key.state.isWaiting()) {
      keys.dueAt(key, key.state.deadline(rule));
    } else if (key.state.isFiring()) {
      keys.unfile(key);
    } else {
      keys.remove(key);
    }
  }
}
