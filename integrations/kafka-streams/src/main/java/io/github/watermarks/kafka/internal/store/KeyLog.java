package io.github.watermarks.kafka.internal.store;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Writes the entries of one key.
 *
 * <p><strong>Design.</strong> Without transactions, the changelog and the local disk can differ in
 * two ways. A crash can cut the changelog after any write, while the disk keeps later ones. And a
 * former owner of the task that was paused can write to the changelog after the new one has. These
 * rules make both harmless:
 *
 * <ul>
 *   <li>Each run of the task has entries of its own, and a key is read from the head of the latest
 *       run. So what a former owner writes overwrites nothing, and what it deletes is only what the
 *       new one has replaced too.
 *   <li>A key's first write in each run is a snapshot, which stands alone.
 *   <li>The store is sound after each single write. Writing the head is what switches to a new
 *       snapshot. Nothing is deleted from under a head, and each snapshot has a generation, so that
 *       a slot of the one before cannot pass for a new one.
 *   <li>A head names the runs that it replaced, since the changelog may have missed their deletion.
 *       For the same reason a tombstone leaves a <em>grave</em>, which is a head with no snapshot,
 *       until it has surely been committed.
 * </ul>
 *
 * <p>Time and bytes are amortised O(1) a record, since any other snapshot is only written once the
 * tail has outgrown the last.
 */
public final class KeyLog {

  private static final int PIECE = 256 << 10;

  /** A tail may be this long even after a tiny snapshot, whose frame would cost more than it. */
  private static final int SHORT_TAIL = 512;

  private static final int RECORDS_IN_A_BUNDLE = 16;

  /** So many runs in a row may each lose their writes of a key, and no old head comes back. */
  private static final int REPLACED_RUNS = 3;

  private static final byte[] NOTHING = {};

  private final KeyLogs task;
  private final KeyValueStore<Bytes, byte[]> store;
  private final Bytes key;

  /** Its snapshot is left out. */
  private @Nullable Head head;

  private int slots;
  private long tailBytes;
  private long lastSeen;

  KeyLog(KeyLogs task, Bytes key, @Nullable StoredKey stored) {
    this.task = task;
    this.store = task.store;
    this.key = key;
    if (stored != null) {
      head = stored.head.withoutSnapshot();
      slots = stored.tail.slots();
      lastSeen = stored.lastSeen();
      stored.tail.records().forEach(record -> tailBytes += record.weight());
    }
  }

  public boolean exists() {
    return head != null && !head.isGrave();
  }

  /** Whether this run wrote its head, which the changelog therefore has before any later write. */
  public boolean isOfThisRun() {
    return exists() && run() == task.run();
  }

  /** The run that wrote its head. */
  public long run() {
    return head == null ? Head.NO_RUN : head.run();
  }

  public long lastSeen() {
    return lastSeen;
  }

  /**
   * When the key was first put in the idle index, or {@code now} if that is earlier or the key is
   * new.
   */
  public long listedAt(long now) {
    return head == null || head.isGrave() ? now : Math.min(now, head.listedAt());
  }

  /** What it costs to read, in entries of a {@link Budget}. */
  public int costOfReading() {
    return 4 + slots / 8 + (int) (bytes() >> 10);
  }

  long bytes() {
    return (head == null ? 0 : Math.max(0, head.snapshotLength())) + tailBytes;
  }

  public boolean isSnapshotDue() {
    return !isOfThisRun()
        || tailBytes >= Math.max(SHORT_TAIL, requireNonNull(head).snapshotLength());
  }

  /** A record too large for one slot goes on in the next. */
  public void append(LoggedRecord logged) {
    byte[] record = logged.toBytes();
    for (int start = 0; start < record.length; start += PIECE) {
      int length = Math.min(PIECE, record.length - start);
      byte kind = start + length < record.length ? Tail.GOES_ON : Tail.LAST_PART;
      store.put(StoreKeys.slot(key, task.run(), slots++), slot(kind, record, start, length));
    }
    tailBytes += logged.weight();
    lastSeen = logged.streamTime();
  }

  /**
   * Copies loose records into the first slot of each few, so that the next miss takes fewer reads.
   */
  void bundle(Tail tail) {
    int end = tail.records().size();
    for (int left = tail.loose();
        isOfThisRun() && left >= RECORDS_IN_A_BUNDLE;
        left -= RECORDS_IN_A_BUNDLE) {
      List<byte[]> records =
          tail.records().subList(end - left, end - left + RECORDS_IN_A_BUNDLE).stream()
              .map(LoggedRecord::toBytes)
              .toList();
      int length = records.stream().mapToInt(record -> Short.BYTES + record.length).sum();
      ByteBuffer bundle = ByteBuffer.allocate(length);
      records.forEach(record -> bundle.putShort((short) record.length).put(record));
      store.put(
          StoreKeys.slot(key, task.run(), tail.slots() - left),
          slot(Tail.BUNDLE, bundle.array(), 0, length));
    }
  }

  /** Starts a new generation. The new tail reuses as many slots as a full one needed. */
  public void replaceWith(byte[] snapshot, long now) {
    Lineage lineage = task.newLineage();
    for (int start = PIECE, number = 0; start < snapshot.length; start += PIECE, number++) {
      store.put(
          lineage.piece(key, number),
          Arrays.copyOfRange(snapshot, start, Math.min(snapshot.length, start + PIECE)));
    }
    boolean hadHead = head != null;
    boolean wasOfThisRun = isOfThisRun();
    int reused = slots;
    writeHead(
        lineage,
        now,
        listedAt(now),
        snapshot.length,
        Arrays.copyOf(snapshot, Math.min(PIECE, snapshot.length)));
    lastSeen = now;
    Budget budget = KeyLogs.budgetOfRecord();
    if (hadHead
        && !(wasOfThisRun
            ? leftovers().deleteFromSlot(task.run(), reused, budget)
            : leftovers().deleteAll(budget))) {
      task.cleanUpAt(key, 0);
    }
  }

  /** Ends a key that would end again if a crash brought it back. */
  public void delete(Budget budget) {
    List<Long> runs = requireNonNull(head).runs();
    Leftovers all = new Leftovers(store, key, null, 0, runs);
    all.deleteHeads(head.replaced());
    all.deleteHeads(List.of(head.run()));
    budget.spend(runs.size());
    head = null;
    slots = 0;
    tailBytes = 0;
    if (!all.deleteAll(budget)) {
      task.cleanUpAt(key, 0);
    }
  }

  /** Ends a key with a grave that stays until this time of the wall clock. */
  public void bury(long until) {
    if (head != null) {
      task.cleanUpAt(key, until);
      writeHead(task.newLineage(), until, 0, Head.GRAVE, NOTHING);
      if (!leftovers().deleteAll(KeyLogs.budgetOfRecord())) {
        task.cleanUpAt(key, 0);
      }
    }
  }

  /**
   * Returns whether it is done. What lies beside a head of an earlier run is left to the key's next
   * record.
   */
  boolean cleanUp(long wallMillis, Budget budget) {
    if (head != null && head.isGrave() && head.time() <= wallMillis) {
      delete(budget);
      return true;
    }
    return (head != null && head.run() != task.run()) || leftovers().deleteAll(budget);
  }

  private void writeHead(Lineage lineage, long time, long listedAt, int length, byte[] start) {
    boolean isFirst = run() != task.run();
    List<Long> replaced = head == null ? List.of() : isFirst ? head.runs() : head.replaced();
    Head next =
        new Head(
            lineage,
            time,
            listedAt,
            replaced.subList(0, Math.min(REPLACED_RUNS, replaced.size())),
            length,
            start);
    store.put(StoreKeys.head(key, task.run()), next.toBytes());
    head = next.withoutSnapshot();
    slots = 0;
    tailBytes = 0;
    if (isFirst) {
      leftovers().deleteHeads(replaced);
    }
  }

  private Leftovers leftovers() {
    return new Leftovers(store, key, head, slots, head == null ? List.of() : head.runs());
  }

  private byte[] slot(byte kind, byte[] source, int start, int length) {
    int generation = ((Lineage.OfRun) requireNonNull(head).lineage()).generation();
    return ByteBuffer.allocate(Integer.BYTES + 1 + length)
        .putInt(generation)
        .put(kind)
        .put(source, start, length)
        .array();
  }
}
