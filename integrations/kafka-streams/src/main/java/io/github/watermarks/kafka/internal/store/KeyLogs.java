package io.github.watermarks.kafka.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The store as one run of a task uses it. It opens each key's {@link KeyLog}, and cleans up after
 * them.
 */
public final class KeyLogs {

  /** What one record may delete. The rest is left to the sweeps. */
  private static final int ENTRIES_FOR_A_RECORD = 1000;

  /** Twice Kafka's default time between commits. */
  private static final long GRAVE_MILLIS = 60_000;

  private static final int RANDOM_BITS = 16;

  final KeyValueStore<Bytes, byte[]> store;
  private final Description description;
  private final long previousRun;
  private final long run;

  /** The keys that have unused entries or a grave to delete, by the wall clock. */
  private final KeyIndex cleanupQueue;

  private boolean isDescribed;
  private int generations;

  /** Throws if the store is for something else. */
  public KeyLogs(KeyValueStore<Bytes, byte[]> store, Description description, long wallMillis) {
    this.store = store;
    this.description = description;
    this.previousRun = description.read(store);
    // The clock ranks it after a run that has not been heard of yet, and the store after one whose
    // clock was ahead.
    long rank = Math.max(wallMillis, (previousRun >> RANDOM_BITS) + 1);
    this.run = rank << RANDOM_BITS | ThreadLocalRandom.current().nextInt(1 << RANDOM_BITS);
    this.cleanupQueue = new KeyIndex(store, StoreKeys.CLEANUP_QUEUE);
  }

  static Budget budgetOfRecord() {
    return new Budget(ENTRIES_FOR_A_RECORD);
  }

  public long run() {
    return run;
  }

  /** The last run that wrote to the store before this one began. */
  public long previousRun() {
    return previousRun;
  }

  /** Reads where a key stands, and not what it holds. */
  public KeyLog open(Bytes key) {
    return new KeyLog(this, key, read(key));
  }

  /** Reads a key, and hands what it holds to {@code reader} if it exists and passes the test. */
  public KeyLog open(
      Bytes key, Predicate<KeyLog> isWanted, BiConsumer<byte[], List<LoggedRecord>> reader) {
    StoredKey stored = read(key);
    KeyLog log = new KeyLog(this, key, stored);
    if (stored != null && log.exists() && isWanted.test(log)) {
      reader.accept(
          requireNonNull(
              stored.snapshot(store),
              () -> "store " + store.name() + " has lost a piece of a snapshot"),
          stored.tail.records());
      log.bundle(stored.tail);
    }
    return log;
  }

  /** Deletes a key so that no crash brings it back. */
  public void bury(KeyLog log, long wallMillis) {
    log.bury(wallMillis + GRAVE_MILLIS);
  }

  /**
   * The keys of the next so many entries after those of a key, or from the first if that is null.
   */
  public List<Bytes> keysAfter(@Nullable Bytes last, int most) {
    Set<Bytes> keys = new LinkedHashSet<>();
    Bytes from = last == null ? StoreKeys.of(StoreKeys.OF_A_KEY) : StoreKeys.end(last);
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(from, StoreKeys.endOf(StoreKeys.OF_A_KEY))) {
      for (int read = 0; read < most && entries.hasNext(); read++) {
        keys.add(StoreKeys.keyOf(entries.next().key));
      }
    }
    return List.copyOf(keys);
  }

  public void cleanUp(long wallMillis, Budget budget) {
    cleanupQueue.review(
        wallMillis,
        budget,
        entry ->
            open(entry.key()).cleanUp(wallMillis, budget)
                ? KeyIndex.Then.DELETE
                : KeyIndex.Then.RETRY);
  }

  /**
   * What an earlier run wrote may be missing from the changelog, so each writes the description
   * again.
   */
  public void describe() {
    if (!isDescribed) {
      description.write(store, run);
      isDescribed = true;
    }
  }

  Lineage newLineage() {
    describe();
    return new Lineage.OfRun(run, generations++);
  }

  void cleanUpAt(Bytes key, long wallMillis) {
    cleanupQueue.add(new KeyIndex.Entry(wallMillis, key));
  }

  private @Nullable StoredKey read(Bytes key) {
    byte[] own = store.get(StoreKeys.head(key, run));
    Head head = own == null ? Head.read(store, key) : Head.of(run, own);
    return head == null ? null : StoredKey.under(head, store, key);
  }
}
