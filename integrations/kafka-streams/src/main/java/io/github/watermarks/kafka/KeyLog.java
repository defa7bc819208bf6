package io.github.watermarks.kafka;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Writes the entries of one key.
 *
 * <p><strong>Design.</strong> Without transactions, a crash can cut the changelog after any write,
 * while the local disk keeps later ones. A task that restarts there cannot tell which of its
 * entries the changelog has. Three rules make that harmless:
 *
 * <ul>
 *   <li>The store is sound after each single write. Writing the head is what switches to a new
 *       snapshot, and deleting it is what ends a key.
 *   <li>Nothing is appended to a head, or deleted from under it, unless this run of the task wrote
 *       that head. So a key's first write in each run is a snapshot, which stands alone.
 *   <li>Each snapshot has a random generation, which marks its slots and pieces. So a stale entry,
 *       on the disk or in the changelog, cannot pass for a new one.
 * </ul>
 *
 * <p>Time and bytes are amortised O(1) a record, since any other snapshot is only written once the
 * tail has outgrown the last.
 */
final class KeyLog {

  private static final int PIECE = 256 << 10;

  /** A tail may be this long even after a tiny snapshot, whose frame would cost more than it. */
  private static final int SHORT_TAIL = 512;

  private static final byte[] NOTHING = {};

  private final KeyValueStore<Bytes, byte[]> store;
  private final Bytes key;
  private final long run;

  /** Null if the key does not exist. Its snapshot is left out. */
  private @Nullable Head head;

  private int slots;
  private long tailBytes;
  private long lastSeen;

  KeyLog(KeyValueStore<Bytes, byte[]> store, Bytes key, long run, @Nullable StoredKey stored) {
    this.store = store;
    this.key = key;
    this.run = run;
    if (stored != null) {
      Head read = stored.head();
      head =
          new Head(
              read.generation(),
              read.run(),
              read.time(),
              read.listedAt(),
              read.snapshotLength(),
              NOTHING);
      slots = stored.slots();
      tailBytes = stored.tailBytes();
      lastSeen = stored.lastSeen();
    }
  }

  boolean exists() {
    return head != null;
  }

  /** Whether this run wrote its head, which the changelog therefore has before any later write. */
  boolean isOfThisRun() {
    return head != null && head.run() == run;
  }

  long lastSeen() {
    return lastSeen;
  }

  /** When the key was first put in the idle index, or {@code now} if it is new. */
  long listedAt(long now) {
    return head == null ? now : head.listedAt();
  }

  int slots() {
    return slots;
  }

  long bytes() {
    return (head == null ? 0 : head.snapshotLength()) + tailBytes;
  }

  boolean isSnapshotDue() {
    return head == null
        || head.run() != run
        || tailBytes >= Math.max(SHORT_TAIL, head.snapshotLength());
  }

  /** A record too large for one slot goes on in the next. */
  void append(LoggedRecord logged) {
    long generation = requireNonNull(head).generation();
    byte[] record = logged.toBytes();
    for (int start = 0; start < record.length; start += PIECE) {
      int length = Math.min(PIECE, record.length - start);
      byte goesOn = (byte) (start + length < record.length ? 1 : 0);
      store.put(
          StoreKeys.slot(key, slots++),
          ByteBuffer.allocate(Long.BYTES + 1 + length)
              .putLong(generation)
              .put(goesOn)
              .put(record, start, length)
              .array());
    }
    tailBytes += record.length;
    lastSeen = logged.streamTime();
  }

  /**
   * Starts a new generation, and returns whether the budget was enough to delete what that leaves
   * unused. The new tail reuses as many slots as a full one needed.
   */
  boolean replaceWith(byte[] snapshot, long now, Budget budget) {
    long generation = ThreadLocalRandom.current().nextLong();
    for (int start = PIECE, number = 0; start < snapshot.length; start += PIECE, number++) {
      store.put(
          StoreKeys.piece(key, generation, number),
          Arrays.copyOfRange(snapshot, start, Math.min(snapshot.length, start + PIECE)));
    }
    byte[] start = Arrays.copyOf(snapshot, Math.min(PIECE, snapshot.length));
    store.put(
        StoreKeys.head(key),
        new Head(generation, run, now, listedAt(now), snapshot.length, start).toBytes());

    boolean wasOfThisRun = isOfThisRun();
    boolean existed = exists();
    int reused = wasOfThisRun ? slots : Integer.MAX_VALUE;
    head = new Head(generation, run, now, listedAt(now), snapshot.length, NOTHING);
    slots = 0;
    tailBytes = 0;
    lastSeen = now;
    return !existed
        || (deleteUnusedFrom(reused, budget) && (wasOfThisRun || deleteVersion1(budget)));
  }

  /** Ends the key. With {@code surely}, it also deletes a head that only the changelog may have. */
  void deleteHead(boolean surely) {
    Bytes old = StoreKeys.inVersion1(key, StoreKeys.HEAD, 0);
    if (surely || store.get(old) != null) {
      store.put(old, null);
    }
    store.put(StoreKeys.head(key), null);
    head = null;
    slots = 0;
    tailBytes = 0;
  }

  /**
   * Deletes what the key does not need, and returns whether the budget was enough. It is for a key
   * whose head this run has written or deleted.
   */
  boolean deleteUnused(Budget budget) {
    return deleteUnusedFrom(slots, budget) && deleteVersion1(budget);
  }

  private boolean deleteUnusedFrom(int firstSlot, Budget budget) {
    Head current = head;
    return deleteBetween(
        StoreKeys.slot(key, firstSlot),
        StoreKeys.end(key),
        entry -> current == null || !isPieceOf(current, entry),
        budget);
  }

  private boolean isPieceOf(Head current, Bytes entry) {
    return entry.compareTo(current.piece(key, 0)) >= 0
        && entry.compareTo(current.piece(key, Integer.MAX_VALUE)) <= 0;
  }

  /** In that version, the entries of a longer key can lie among those of this one. */
  private boolean deleteVersion1(Budget budget) {
    Bytes first = StoreKeys.inVersion1(key, StoreKeys.HEAD, 0);
    return deleteBetween(
        first,
        StoreKeys.inVersion1(key, StoreKeys.ODD_PIECES_IN_VERSION_1, Integer.MAX_VALUE),
        entry -> entry.get().length == first.get().length,
        budget);
  }

  private boolean deleteBetween(Bytes from, Bytes to, Predicate<Bytes> isUnused, Budget budget) {
    List<Bytes> unused = new ArrayList<>();
    boolean foundAll;
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(from, to)) {
      while (unused.size() < budget.left() && entries.hasNext()) {
        Bytes entry = entries.next().key;
        if (isUnused.test(entry)) {
          unused.add(entry);
        }
      }
      foundAll = !entries.hasNext();
    }
    unused.forEach(entry -> store.put(entry, null));
    budget.spend(unused.size());
    return foundAll;
  }
}
