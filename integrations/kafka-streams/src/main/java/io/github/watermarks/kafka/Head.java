package io.github.watermarks.kafka;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The entry that makes a key exist, and says which snapshot and slots are its present ones.
 *
 * @param generation marks the slots and pieces that belong to it
 * @param run marks the run of the task that wrote it, from one {@code init} to the next
 * @param time the stream time at which it was written
 * @param listedAt the time at which the key was first put in the idle index
 * @param snapshotStart as much of the snapshot as fits one entry
 */
@SuppressWarnings("ArrayRecordComponent") // heads are compared by their generation
record Head(
    long generation, long run, long time, long listedAt, int snapshotLength, byte[] snapshotStart) {

  private static final int FIELDS = 4 * Long.BYTES + Integer.BYTES;

  /** No task has this run, so it marks a head of format version 1. */
  static final long RUN_IN_VERSION_1 = 0;

  /** The head of either version, or null if the key does not exist. */
  static @Nullable Head read(ReadOnlyKeyValueStore<Bytes, byte[]> store, Bytes key) {
    byte[] stored = store.get(StoreKeys.head(key));
    if (stored != null) {
      ByteBuffer in = ByteBuffer.wrap(stored);
      return new Head(
          in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getInt(), rest(in));
    }
    stored = store.get(StoreKeys.inVersion1(key, StoreKeys.HEAD, 0));
    if (stored == null) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(stored);
    int generation = in.getInt();
    long time = in.getLong();
    return new Head(generation, RUN_IN_VERSION_1, time, time, in.getInt(), rest(in));
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(FIELDS + snapshotStart.length)
        .putLong(generation)
        .putLong(run)
        .putLong(time)
        .putLong(listedAt)
        .putInt(snapshotLength)
        .put(snapshotStart)
        .array();
  }

  boolean isOfVersion1() {
    return run == RUN_IN_VERSION_1;
  }

  Bytes slot(Bytes key, int number) {
    return isOfVersion1()
        ? StoreKeys.inVersion1(key, StoreKeys.SLOTS, number)
        : StoreKeys.slot(key, number);
  }

  Bytes piece(Bytes key, int number) {
    int runOfPieces = generation % 2 == 0 ? StoreKeys.PIECES : StoreKeys.ODD_PIECES_IN_VERSION_1;
    return isOfVersion1()
        ? StoreKeys.inVersion1(key, runOfPieces, number)
        : StoreKeys.piece(key, generation, number);
  }

  /** Reads the generation that a slot starts with, and tells whether it is this one. */
  boolean owns(ByteBuffer slot) {
    return (isOfVersion1() ? slot.getInt() : slot.getLong()) == generation;
  }

  private static byte[] rest(ByteBuffer in) {
    byte[] rest = new byte[in.remaining()];
    in.get(rest);
    return rest;
  }
}
