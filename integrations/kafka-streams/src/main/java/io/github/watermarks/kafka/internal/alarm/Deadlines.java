package io.github.watermarks.kafka.internal.alarm;

import io.github.watermarks.kafka.internal.store.Budget;
import io.github.watermarks.kafka.internal.store.KeyIndex;
import io.github.watermarks.kafka.internal.store.StoreKeys;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Finds the keys that are due.
 *
 * <p><strong>Design.</strong> The store lists each key at its deadline or before, so a run that
 * starts with an empty heap misses none. A record nearly always puts a deadline off, and that
 * writes nothing while the key is on the heap, which has a list of its own. The store's entry is
 * made exact when the key leaves. An entry is only a hint, and one too many costs a read.
 *
 * <p>An entry ends with the run that wrote it, so that a former owner of the task cannot delete
 * what the new one needs.
 */
final class Deadlines<V, R> {

  private static final long NEVER = Long.MAX_VALUE;

  private final KeyIndex inStore;
  private final long run;
  private final NavigableMap<KeyIndex.Entry, LoadedKey<V, R>> onHeap = new TreeMap<>();

  Deadlines(KeyValueStore<Bytes, byte[]> store, long run) {
    this.inStore = new KeyIndex(store, StoreKeys.DEADLINES);
    this.run = run;
  }

  void loaded(LoadedKey<V, R> key) {
    key.listed = key.deadline == NEVER ? null : entry(key.id, key.deadline, key.log.run());
    file(key);
  }

  /** Before the key is written with this deadline. */
  void willBe(LoadedKey<V, R> key, long deadline) {
    boolean isCovered =
        key.listed != null
            && key.listed.time() <= deadline
            && (key.isSurelyListed || key.log.isOfThisRun());
    if (deadline != NEVER && !isCovered) {
      list(key, Math.min(deadline, key.deadline));
    }
  }

  /** After that. */
  void is(LoadedKey<V, R> key, long deadline) {
    key.deadline = deadline;
    if (key.filed == null || deadline < key.filed.time()) {
      file(key);
    }
  }

  void leaves(LoadedKey<V, R> key) {
    unfile(key);
    if (key.deadline == NEVER) {
      unlist(key);
    } else if (key.listed != null && key.listed.time() == key.deadline) {
      inStore.recall(key.listed);
    } else {
      list(key, key.deadline);
    }
  }

  /** For a key whose deadline may have come nearer with a new rule. */
  void listAnew(LoadedKey<V, R> key) {
    if (key.deadline != NEVER && !key.isSurelyListed) {
      list(key, key.deadline);
    }
  }

  /** Hands the keys that are due to {@code runner}, while the budget lasts. */
  void review(
      long reach,
      Budget budget,
      Function<Bytes, LoadedKey<V, R>> loader,
      Consumer<LoadedKey<V, R>> runner) {
    while (budget.left() > 0 && !onHeap.isEmpty() && onHeap.firstKey().time() <= reach) {
      LoadedKey<V, R> key = onHeap.firstEntry().getValue();
      file(key);
      if (key.deadline <= reach) {
        runner.accept(key);
      }
    }
    inStore.review(
        reach,
        budget,
        entry -> {
          byte[] listed = entry.key().get();
          LoadedKey<V, R> key =
              loader.apply(Bytes.wrap(Arrays.copyOf(listed, listed.length - Long.BYTES)));
          key.isSurelyListed |= entry.equals(key.listed) && key.log.isOfThisRun();
          // The changelog may have an older state than an earlier run left on this disk, and need
          // the entry for it.
          if (key.deadline <= reach || (key.log.exists() && !key.log.isOfThisRun())) {
            runner.accept(key);
          }
          listAnew(key);
          return key.deadline != NEVER && entry.equals(key.listed)
              ? KeyIndex.Then.SKIP
              : forget(key, entry);
        });
  }

  private KeyIndex.Then forget(LoadedKey<V, R> key, KeyIndex.Entry entry) {
    key.listed = entry.equals(key.listed) ? null : key.listed;
    return KeyIndex.Then.DELETE;
  }

  private void list(LoadedKey<V, R> key, long time) {
    KeyIndex.Entry entry = entry(key.id, time, run);
    inStore.add(entry);
    if (!entry.equals(key.listed)) {
      unlist(key);
    }
    key.listed = entry;
    key.isSurelyListed = true;
  }

  private void unlist(LoadedKey<V, R> key) {
    if (key.listed != null) {
      inStore.remove(key.listed);
      key.listed = null;
    }
  }

  private void file(LoadedKey<V, R> key) {
    unfile(key);
    if (key.deadline != NEVER) {
      key.filed = new KeyIndex.Entry(key.deadline, key.id);
      onHeap.put(key.filed, key);
    }
  }

  private void unfile(LoadedKey<V, R> key) {
    if (key.filed != null) {
      onHeap.remove(key.filed);
      key.filed = null;
    }
  }

  private static KeyIndex.Entry entry(Bytes id, long time, long run) {
    return new KeyIndex.Entry(
        time,
        Bytes.wrap(
            ByteBuffer.allocate(id.get().length + Long.BYTES).put(id.get()).putLong(run).array()));
  }
}
