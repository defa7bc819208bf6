package io.github.watermarks.internal.alarm;

import io.github.watermarks.internal.store.DeadlineHeap;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.timed.TimedState;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The alarms of one subscription, by key, with their deadlines and the changes that wait to be
 * emitted. A key that is at rest, with nothing waiting, is not kept. It is not thread-safe.
 */
public final class Alarms<T, K, V, E> implements TimedState<T, E> {

  private static final class Watched<K, V> extends DeadlineHeap.Entry {
    final K key;
    final AlarmState<V> state = new AlarmState<>();

    /** The oldest first, and at most three. */
    List<Change<V>> unsent = List.of();

    Watched(K key) {
      this.key = key;
    }
  }

  private final Watch<T, K, V, E> watch;
  private final Rule<?> rule;
  private final Clocks clocks;
  private final DeadlineHeap<Watched<K, V>> deadlines = new DeadlineHeap<>();
  private final ShrinkRule shrinking = new ShrinkRule();
  private Map<K, Watched<K, V>> keys = new HashMap<>();

  /** Those with unsent changes. They take turns, so that one that flaps starves no other. */
  private Queue<Watched<K, V>> senders = new ArrayDeque<>();

  /** Orders equal deadlines. */
  private int waitsBegun;

  public Alarms(Watch<T, K, V, E> watch, Clocks clocks) {
    this.watch = watch;
    this.rule = watch.rule();
    this.clocks = clocks;
    watch.expected().forEach(key -> onValue(key, rule.inSilence(), Optional.empty()));
  }

  @Override
  public boolean accept(T element) {
    Optional<V> value = watch.valueOf().apply(element);
    onValue(watch.keyOf().apply(element), watch.rule().on(value), value);
    return false;
  }

  private void onValue(K key, Verdict verdict, Optional<V> value) {
    Watched<K, V> known = keys.get(key);
    if (known == null ? verdict != Verdict.FIRES : known.state.keepsCourse(verdict, value)) {
      return;
    }
    Watched<K, V> watched = known == null ? admit(key) : known;
    long now = clocks.now();
    long wallMillis = clocks.wallMillis();
    // The timer may be late, and a wait that is over must not be broken any more.
    onTime(watched, now, wallMillis);
    watched.state.onValue(rule, verdict, value, now, wallMillis);
    onTime(watched, now, wallMillis);
    file(watched);
  }

  @Override
  public boolean advance() {
    long now = clocks.now();
    long wallMillis = clocks.wallMillis();
    for (int i = 0; i < BATCH; i++) {
      Watched<K, V> first = deadlines.first();
      if (first == null || !first.isDueBy(now)) {
        return false;
      }
      onTime(first, now, wallMillis);
      file(first);
    }
    return true;
  }

  @Override
  public long deadline() {
    Watched<K, V> first = deadlines.first();
    return first == null ? NO_DEADLINE : TimedState.deadlineAt(first.time());
  }

  @Override
  public boolean hasWaiting() {
    return !senders.isEmpty();
  }

  @Override
  public @Nullable E poll() {
    Watched<K, V> sender = senders.poll();
    if (sender == null) {
      return null;
    }
    Change<V> change = sender.unsent.get(0);
    sender.unsent = List.copyOf(sender.unsent.subList(1, sender.unsent.size()));
    if (sender.unsent.isEmpty()) {
      forgetIfAtRest(sender);
    } else {
      senders.add(sender);
    }
    return watch.events().apply(sender.key, change);
  }

  private Watched<K, V> admit(K key) {
    watch.maxKeys().check(keys.size() + 1L);
    Watched<K, V> watched = new Watched<>(key);
    keys.put(key, watched);
    return watched;
  }

  /** Older changes go in pairs, so that firings and clearings still take turns. */
  private void onTime(Watched<K, V> watched, long now, long wallMillis) {
    Change<V> change = watched.state.onTime(now, wallMillis);
    if (change == null) {
      return;
    }
    List<Change<V>> before = watched.unsent;
    watched.unsent =
        switch (before.size()) {
          case 0 -> List.of(change);
          case 2 -> List.of(before.get(0), before.get(1), change);
          default -> List.of(before.get(before.size() - 1), change);
        };
    if (before.isEmpty()) {
      senders.add(watched);
    }
  }

  private void file(Watched<K, V> watched) {
    if (watched.state.isWaiting()) {
      deadlines.put(watched, watched.state.deadline(), waitsBegun++);
    } else {
      deadlines.remove(watched);
      forgetIfAtRest(watched);
    }
  }

  private void forgetIfAtRest(Watched<K, V> watched) {
    if (watched.state.isAtRest()
        && watched.unsent.isEmpty()
        && keys.remove(watched.key, watched)
        && shrinking.isDueAt(keys.size())) {
      keys = new HashMap<>(keys);
      senders = new ArrayDeque<>(senders);
    }
  }
}
