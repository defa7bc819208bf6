package io.github.watermarks.internal.alarm;

import io.github.watermarks.internal.store.DeadlineHeap;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.time.Clocks;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;

/**
 * The alarms of one subscription, by key, with their deadlines and the changes that wait to be
 * emitted. A key that is at rest, with nothing waiting, is not kept. It is not thread-safe.
 */
final class Alarms<K, V> {

  private static final class Watched<K, V> extends DeadlineHeap.Entry {
    final K key;
    final AlarmState<V> state = new AlarmState<>();

    /** The oldest first, and at most three. */
    List<Change<V>> unsent = List.of();

    Watched(K key) {
      this.key = key;
    }
  }

  private final Rule<?> rule;
  private final Clocks clocks;
  private final DeadlineHeap<Watched<K, V>> deadlines = new DeadlineHeap<>();
  private final ShrinkRule shrinking = new ShrinkRule();
  private Map<K, Watched<K, V>> keys = new HashMap<>();

  /** Those with unsent changes. They take turns, so that one that flaps starves no other. */
  private Queue<Watched<K, V>> senders = new ArrayDeque<>();

  /** Orders equal deadlines. */
  private int waitsBegun;

  Alarms(Rule<?> rule, Clocks clocks) {
    this.rule = rule;
    this.clocks = clocks;
  }

  /** Returns false if the value has changed no deadline, and has left nothing to send. */
  boolean onValue(K key, Verdict verdict, Optional<V> value) {
    Watched<K, V> known = keys.get(key);
    if (known == null ? verdict != Verdict.FIRES : known.state.keepsCourse(verdict, value)) {
      return false;
    }
    Watched<K, V> watched = known == null ? admit(key) : known;
    long now = clocks.now();
    long wallMillis = clocks.wallMillis();
    // The timer may be late, and a wait that is over must not be broken any more.
    onTime(watched, now, wallMillis);
    watched.state.onValue(rule, verdict, value, now, wallMillis);
    onTime(watched, now, wallMillis);
    file(watched);
    return true;
  }

  /** Ends up to {@code most} waits that are over, and returns whether there may be more. */
  boolean onTime(int most) {
    long now = clocks.now();
    long wallMillis = clocks.wallMillis();
    for (int i = 0; i < most; i++) {
      Watched<K, V> first = deadlines.first();
      if (first == null || !first.isDueBy(now)) {
        return false;
      }
      onTime(first, now, wallMillis);
      file(first);
    }
    return true;
  }

  OptionalLong deadline() {
    Watched<K, V> first = deadlines.first();
    return first == null ? OptionalLong.empty() : OptionalLong.of(first.time());
  }

  boolean hasUnsent() {
    return !senders.isEmpty();
  }

  <E> @Nullable E poll(BiFunction<K, Change<V>, E> events) {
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
    return events.apply(sender.key, change);
  }

  /** Lets go of all but the unsent changes. */
  void stop() {
    keys = new HashMap<>();
    for (var first = deadlines.first(); first != null; first = deadlines.first()) {
      deadlines.remove(first);
    }
  }

  void dropUnsent() {
    senders = new ArrayDeque<>(0);
  }

  private Watched<K, V> admit(K key) {
    if (keys.size() >= Watch.MOST_KEYS) {
      throw Exceptions.failWithOverflow(
          "an alarm would hold more than "
              + Watch.MOST_KEYS
              + " keys that are firing, about to, or not yet emitted");
    }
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
