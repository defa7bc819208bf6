package io.github.watermarks.internal.live;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.store.ShrinkRule;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The latest result of each key that has changed, and the one that was given out last. A key that
 * comes and goes between two of those leaves nothing behind.
 */
public final class LatestByKey<K, R> {
  /** A key's result, and what it was the last time. The two may be equal. */
  public record Change<K, R>(Keyed<K, Optional<R>> latest, @Nullable Object before) {}

  /** Stands for a result that was given out before a restore, and equals none. */
  private static final Object UNKNOWN = new Object();

  /** In the order of their first change, so that a busy key starves no other. */
  private Map<K, Optional<R>> waiting = new LinkedHashMap<>();

  /** The keys whose last change was to a result. */
  private Map<K, Object> given = new HashMap<>();

  private final ShrinkRule shrinking = new ShrinkRule();

  public void offer(K key, @Nullable R result) {
    if (result == null && !given.containsKey(key)) {
      waiting.remove(key);
    } else {
      waiting.put(key, Optional.ofNullable(result));
    }
  }

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  boolean hasGiven(K key) {
    return given.containsKey(key);
  }

  Set<K> waiting() {
    return waiting.keySet();
  }

  /** Notes what was given out before a restore, or with null that it was some result. */
  void given(K key, @Nullable R result) {
    given.put(key, result == null ? UNKNOWN : result);
  }

  /** Moves a key behind the others that wait. */
  void requeue(K key) {
    Optional<R> result = waiting.remove(key);
    if (result != null) {
      waiting.put(key, result);
    }
  }

  /** Takes out the first results while they equal their keys' last, or their equals throws. */
  void skipUnchanged() {
    boolean differs = false;
    while (!differs && !waiting.isEmpty()) {
      var first = waiting.entrySet().iterator().next();
      try {
        differs = !Objects.equals(first.getValue().orElse(null), given.get(first.getKey()));
      } finally {
        if (!differs) {
          poll();
        }
      }
    }
  }

  public @Nullable Change<K, R> poll() {
    if (waiting.isEmpty()) {
      return null;
    }
    K key = waiting.keySet().iterator().next();
    Optional<R> result = requireNonNull(waiting.remove(key));
    Object before = result.isPresent() ? given.put(key, result.get()) : given.remove(key);
    if (shrinking.isDueAt(given.size() + waiting.size())) {
      waiting = new LinkedHashMap<>(waiting);
      given = new HashMap<>(given);
    }
    return new Change<>(new Keyed<>(key, result), before);
  }
}
