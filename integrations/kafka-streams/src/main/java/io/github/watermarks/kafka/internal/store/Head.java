package io.github.watermarks.kafka.internal.store;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The entry that makes a key exist, and says which snapshot and slots are its present ones.
 *
 * @param time the stream time at which the key was last active; for a grave, the wall clock's when
 *     it may go
 * @param listedAt the time at which the key was first put in the idle index
 * @param replaced the runs of other heads that the store or its changelog may have, the latest
 *     first
 * @param snapshotLength {@link #GRAVE} for a key that has just been deleted
 * @param snapshotStart as much of the snapshot as fits one entry
 */
@SuppressWarnings("ArrayRecordComponent") // heads are compared by their lineage
record Head(
    Lineage lineage,
    long time,
    long listedAt,
    List<Long> replaced,
    int snapshotLength,
    byte[] snapshotStart) {

  static final int GRAVE = -1;

  /** No task has this run, so it stands for the earlier format versions. */
  static final long NO_RUN = 0;

  private static final int FIELDS = 2 * Long.BYTES + 2 * Integer.BYTES + 1;

  /** That of the latest run, or else one of an earlier format version, or null. */
  static @Nullable Head read(ReadOnlyKeyValueStore<Bytes, byte[]> store, Bytes key) {
    Head latest = null;
    try (KeyValueIterator<Bytes, byte[]> heads =
        store.range(
            StoreKeys.before(key, StoreKeys.HEADS), StoreKeys.before(key, StoreKeys.SLOTS))) {
      while (heads.hasNext()) {
        KeyValue<Bytes, byte[]> entry = heads.next();
        // A store on the heap shows an entry that has been deleted meanwhile with no value.
        if (entry.value != null) {
          Head head = of(StoreKeys.runOf(key, entry.key), entry.value);
          latest = latest == null ? head : head.replacing(latest);
        }
      }
    }
    return latest != null ? latest : readEarlierVersion(store, key);
  }

  static Head of(long run, byte[] stored) {
    ByteBuffer in = ByteBuffer.wrap(stored);
    return new Head(
        new Lineage.OfRun(run, in.getInt()),
        in.getLong(),
        in.getLong(),
        runs(in),
        in.getInt(),
        rest(in));
  }

  /** For the present version. */
  byte[] toBytes() {
    ByteBuffer bytes =
        ByteBuffer.allocate(FIELDS + Long.BYTES * replaced.size() + snapshotStart.length)
            .putInt(((Lineage.OfRun) lineage).generation())
            .putLong(time)
            .putLong(listedAt)
            .put((byte) replaced.size());
    replaced.forEach(bytes::putLong);
    return bytes.putInt(snapshotLength).put(snapshotStart).array();
  }

  long run() {
    return lineage instanceof Lineage.OfRun own ? own.run() : NO_RUN;
  }

  /** Its own run, and then those that it replaced. */
  List<Long> runs() {
    return Stream.concat(Stream.of(run()), replaced.stream()).toList();
  }

  boolean isGrave() {
    return snapshotLength == GRAVE;
  }

  Head withoutSnapshot() {
    return new Head(lineage, time, listedAt, replaced, snapshotLength, new byte[0]);
  }

  private Head replacing(Head earlier) {
    List<Long> all = Stream.concat(replaced.stream(), earlier.runs().stream()).distinct().toList();
    return new Head(lineage, time, listedAt, all, snapshotLength, snapshotStart);
  }

  private static @Nullable Head readEarlierVersion(
      ReadOnlyKeyValueStore<Bytes, byte[]> store, Bytes key) {
    byte[] stored = store.get(Lineage.Version2.before(key, StoreKeys.HEADS));
    if (stored != null) {
      ByteBuffer in = ByteBuffer.wrap(stored);
      Lineage lineage = new Lineage.Version2(in.getLong());
      in.position(2 * Long.BYTES);
      return new Head(lineage, in.getLong(), in.getLong(), List.of(), in.getInt(), rest(in));
    }
    stored = store.get(Lineage.Version1.entry(key, StoreKeys.HEADS, 0));
    if (stored == null) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(stored);
    Lineage lineage = new Lineage.Version1(in.getInt());
    long time = in.getLong();
    return new Head(lineage, time, time, List.of(), in.getInt(), rest(in));
  }

  private static List<Long> runs(ByteBuffer in) {
    Long[] runs = new Long[in.get()];
    Arrays.setAll(runs, i -> in.getLong());
    return List.of(runs);
  }

  private static byte[] rest(ByteBuffer in) {
    byte[] rest = new byte[in.remaining()];
    in.get(rest);
    return rest;
  }
}
