package io.github.watermarks.kafka.internal.store;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Keys in the store, each listed by a time, so that those which are due can be found. The first
 * entries are kept on the heap too, so asking costs nothing while none is due.
 */
public final class KeyIndex {

  /** The time is not negative. */
  public record Entry(long time, Bytes key) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return time != other.time ? Long.compare(time, other.time) : key.compareTo(other.key);
    }
  }

  /** What becomes of an entry that has been visited. */
  public enum Then {
    DELETE,
    /** It comes first the next time. */
    RETRY,
    /**
     * It stays in the store, and this run does not visit it until it is added or {@linkplain
     * #recall recalled}.
     */
    SKIP
  }

  private static final byte[] NOTHING = {};
  private static final int ON_THE_HEAP = 4096;

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte index;

  /** All entries before {@link #unread}, but for the skipped ones. */
  private final NavigableSet<Entry> first = new TreeSet<>();

  /**
   * Null if there are no others. Reading from here spares RocksDB a walk over those that were
   * deleted.
   */
  private @Nullable Entry unread = new Entry(0, Bytes.wrap(NOTHING));

  public KeyIndex(KeyValueStore<Bytes, byte[]> store, byte index) {
    this.store = store;
    this.index = index;
  }

  public void add(Entry entry) {
    store.put(bytesOf(entry), NOTHING);
    recall(entry);
  }

  /** For an entry that the store has. */
  public void recall(Entry entry) {
    if (unread == null || entry.compareTo(unread) < 0) {
      first.add(entry);
      unread = first.size() > ON_THE_HEAP ? first.pollLast() : unread;
    }
  }

  public void remove(Entry entry) {
    store.put(bytesOf(entry), null);
    first.remove(entry);
  }

  /**
   * Visits the entries up to {@code latest}, while the budget lasts. One whose visitor throws is
   * skipped.
   */
  public void review(long latest, Budget budget, Function<Entry, Then> visitor) {
    while (budget.left() > 0 && isDueBy(latest)) {
      Entry entry = requireNonNull(first.pollFirst());
      Then then = visitor.apply(entry);
      budget.spend(1);
      if (then == Then.RETRY) {
        recall(entry);
        return;
      }
      if (then == Then.DELETE) {
        remove(entry);
      }
    }
  }

  private boolean isDueBy(long latest) {
    if (first.isEmpty() && unread != null && unread.time() <= latest) {
      try (KeyValueIterator<Bytes, byte[]> entries =
          store.range(bytesOf(unread), StoreKeys.endOf(index))) {
        while (first.size() < ON_THE_HEAP && entries.hasNext()) {
          first.add(entryOf(entries.next().key));
        }
        unread = entries.hasNext() ? entryOf(entries.next().key) : null;
      }
    }
    return !first.isEmpty() && first.first().time() <= latest;
  }

  private Bytes bytesOf(Entry entry) {
    byte[] key = entry.key().get();
    return Bytes.wrap(
        ByteBuffer.allocate(1 + Long.BYTES + key.length)
            .put(index)
            .putLong(entry.time())
            .put(key)
            .array());
  }

  private static Entry entryOf(Bytes stored) {
    byte[] bytes = stored.get();
    return new Entry(
        ByteBuffer.wrap(bytes).getLong(1),
        Bytes.wrap(Arrays.copyOfRange(bytes, 1 + Long.BYTES, bytes.length)));
  }
}
