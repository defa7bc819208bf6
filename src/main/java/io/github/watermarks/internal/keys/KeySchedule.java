package io.github.watermarks.internal.keys;

import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.store.DeadlineHeap;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.window.Limit;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a timed state, by name and by deadline. It is for one thread.
 *
 * <p>A key is due at some time, or waits for nothing, or <em>rests</em>. One that rests is only
 * remembered, and at the limit the one that has rested longest gives way. A key may be filed too
 * early, and is corrected when it is first. So most elements leave the heap alone.
 */
public final class KeySchedule<K, E extends ScheduledKey<K>> {
  private final Limit maxKeys;
  private final DeadlineHeap<E> due = new DeadlineHeap<>();
  private final DeadlineHeap<E> resting = new DeadlineHeap<>();
  private final ShrinkRule shrinking = new ShrinkRule();
  private Map<K, E> keys = new HashMap<>();
  private int ids;

  public KeySchedule(Limit maxKeys) {
    this.maxKeys = maxKeys;
  }

  public @Nullable E get(K name) {
    return keys.get(name);
  }

  public Collection<E> all() {
    return keys.values();
  }

  /** All of them, in the order in which they came. */
  public List<E> inOrder() {
    return keys.values().stream().sorted(Comparator.comparingInt(ScheduledKey::id)).toList();
  }

  /** Gives a new key its id, which it may need before it is added. */
  public E identified(E key) {
    key.id = ids++;
    return key;
  }

  public boolean hasRoom() {
    return keys.size() < maxKeys.max() || resting.size() > 0;
  }

  /** Throws the overflow error if there is no room. */
  public void checkRoom() {
    maxKeys.check(hasRoom() ? 0 : keys.size() + 1L);
  }

  public void add(E key) {
    checkRoom();
    E longest = resting.first();
    if (keys.size() >= maxKeys.max() && longest != null) {
      remove(longest);
    }
    keys.put(key.name(), key);
  }

  public void remove(E key) {
    unfile(key);
    if (keys.remove(key.name(), key) && shrinking.isDueAt(keys.size())) {
      keys = new HashMap<>(keys);
    }
  }

  /** Makes a key due at this time or before. */
  public void dueBy(E key, long time) {
    if (key.isResting || !key.isDueBy(time)) {
      dueAt(key, time);
    }
  }

  public void dueAt(E key, long time) {
    if (key.isResting) {
      unfile(key);
    }
    due.put(key, time, key.id);
  }

  public void rest(E key, long since) {
    if (!key.isResting) {
      unfile(key);
    }
    key.isResting = true;
    resting.put(key, since, key.id);
  }

  /** Makes a key wait for nothing. */
  public void unfile(E key) {
    (key.isResting ? resting : due).remove(key);
    key.isResting = false;
  }

  /** The key that is filed first. */
  public @Nullable E first() {
    return due.first();
  }

  /** The same, if it is filed at this time or before. */
  public @Nullable E firstDueBy(long time) {
    E first = due.first();
    return first != null && first.isDueBy(time) ? first : null;
  }

  /**
   * The first key that really is due by a time. Those that were only filed too early are filed anew
   * on the way, at the time that {@code deadlines} gives.
   */
  public @Nullable E firstDueBy(long time, ToLongFunction<E> deadlines) {
    E key = firstDueBy(time);
    while (key != null && due.put(key, deadlines.applyAsLong(key), key.id)) {
      key = firstDueBy(time);
    }
    return key;
  }

  /** Writes each key's name and id, and lets the caller add the rest. */
  public void save(SnapshotWriter out, Consumer<E> rest) {
    out.signed(ids);
    for (E key : keys.values()) {
      out.flag(true);
      out.object(key.name());
      out.signed(key.id);
      rest.accept(key);
    }
    out.flag(false);
  }

  /**
   * {@code reader} makes a key from its name and the rest, and {@code filer} files it once it has
   * its id.
   */
  public void load(SnapshotReader in, Function<K, E> reader, Consumer<E> filer) {
    ids = (int) in.signed(Integer.MIN_VALUE, Integer.MAX_VALUE);
    while (in.flag()) {
      K name = in.typedObject();
      int id = (int) in.signed(Integer.MIN_VALUE, Integer.MAX_VALUE);
      in.require(get(name) == null, "each key once");
      E key = reader.apply(name);
      key.id = id;
      add(key);
      filer.accept(key);
    }
  }
}
