package io.github.watermarks.internal.alarm;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.window.Limit;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The events that wait to be emitted. */
abstract class Outbox<K, V> {
  abstract void add(K key, AlarmEvent<V> event);

  abstract boolean isEmpty();

  abstract @Nullable Keyed<K, AlarmEvent<V>> poll();

  abstract void forEach(BiConsumer<K, AlarmEvent<V>> action);

  final void save(SnapshotWriter out) {
    forEach(
        (key, event) -> {
          out.flag(true);
          out.object(key);
          SavedEvent.write(out, event);
        });
    out.flag(false);
  }

  /** {@code present} gives a key's result, which stands in for a value that was left out. */
  final void load(SnapshotReader in, Function<K, Optional<V>> present) {
    while (in.flag()) {
      K key = in.typedObject();
      add(key, SavedEvent.read(in, () -> present.apply(key)));
    }
  }

  /** Refuses a new key if too many others wait. */
  void checkRoom(K key, Limit maxKeys) {}

  /** Keeps every event, for a source that can be held back. */
  static final class All<K, V> extends Outbox<K, V> {
    private final ShrinkRule shrinking = new ShrinkRule();
    private Queue<Keyed<K, AlarmEvent<V>>> events = new ArrayDeque<>();

    @Override
    void add(K key, AlarmEvent<V> event) {
      events.add(new Keyed<>(key, event));
    }

    @Override
    boolean isEmpty() {
      return events.isEmpty();
    }

    @Override
    @Nullable Keyed<K, AlarmEvent<V>> poll() {
      if (shrinking.isDueAt(events.size())) {
        events = new ArrayDeque<>(events);
      }
      return events.poll();
    }

    @Override
    void forEach(BiConsumer<K, AlarmEvent<V>> action) {
      events.forEach(each -> action.accept(each.key(), each.value()));
    }
  }

  /**
   * Keeps at most three events of each key. When a fourth comes, the two oldest are dropped, so
   * that firings and clearings still alternate. Keys take turns, so that one that flaps starves no
   * other.
   */
  static final class Latest<K, V> extends Outbox<K, V> {
    private final ShrinkRule shrinking = new ShrinkRule();
    private Map<K, List<AlarmEvent<V>>> events = new LinkedHashMap<>();

    @Override
    void add(K key, AlarmEvent<V> event) {
      List<AlarmEvent<V>> before = events.getOrDefault(key, List.of());
      events.put(
          key,
          switch (before.size()) {
            case 0 -> List.of(event);
            case 2 -> List.of(before.get(0), before.get(1), event);
            default -> List.of(before.get(before.size() - 1), event);
          });
    }

    @Override
    boolean isEmpty() {
      return events.isEmpty();
    }

    @Override
    @Nullable Keyed<K, AlarmEvent<V>> poll() {
      if (events.isEmpty()) {
        return null;
      }
      if (shrinking.isDueAt(events.size())) {
        events = new LinkedHashMap<>(events);
      }
      K key = events.keySet().iterator().next();
      List<AlarmEvent<V>> own = requireNonNull(events.remove(key));
      if (own.size() > 1) {
        events.put(key, List.copyOf(own.subList(1, own.size())));
      }
      return new Keyed<>(key, own.get(0));
    }

    @Override
    void forEach(BiConsumer<K, AlarmEvent<V>> action) {
      events.forEach((key, own) -> own.forEach(event -> action.accept(key, event)));
    }

    @Override
    void checkRoom(K key, Limit maxKeys) {
      maxKeys.check(events.size() + (events.containsKey(key) ? 0L : 1L));
    }
  }
}
