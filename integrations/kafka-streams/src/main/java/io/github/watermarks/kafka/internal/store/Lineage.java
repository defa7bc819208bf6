package io.github.watermarks.kafka.internal.store;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;

/** Where the slots and pieces of one head are, in each format version. */
sealed interface Lineage {

  Bytes slot(Bytes key, int number);

  Bytes piece(Bytes key, int number);

  /** Reads the generation that a slot starts with, and tells whether it is this one. */
  boolean owns(ByteBuffer slot);

  /**
   * The present version.
   *
   * @param run marks the run of the task that wrote it, from one {@code init} to the next; later
   *     ones are greater
   * @param generation tells the snapshots of one run apart
   */
  record OfRun(long run, int generation) implements Lineage {
    @Override
    public Bytes slot(Bytes key, int number) {
      return StoreKeys.slot(key, run, number);
    }

    @Override
    public Bytes piece(Bytes key, int number) {
      return StoreKeys.piece(key, run, generation, number);
    }

    @Override
    public boolean owns(ByteBuffer slot) {
      return slot.getInt() == generation;
    }
  }

  record Version2(long generation) implements Lineage {
    /** With {@code HEADS}, that is the head. */
    static Bytes before(Bytes key, int part) {
      return Bytes.wrap(StoreKeys.start(StoreKeys.OF_A_KEY_IN_VERSION_2, key, part, 0).array());
    }

    @Override
    public Bytes slot(Bytes key, int number) {
      return Bytes.wrap(
          StoreKeys.start(StoreKeys.OF_A_KEY_IN_VERSION_2, key, StoreKeys.SLOTS, Integer.BYTES)
              .putInt(number)
              .array());
    }

    @Override
    public Bytes piece(Bytes key, int number) {
      return Bytes.wrap(
          StoreKeys.start(
                  StoreKeys.OF_A_KEY_IN_VERSION_2,
                  key,
                  StoreKeys.PIECES,
                  Long.BYTES + Integer.BYTES)
              .putLong(generation)
              .putInt(number)
              .array());
    }

    @Override
    public boolean owns(ByteBuffer slot) {
      return slot.getLong() == generation;
    }
  }

  record Version1(int generation) implements Lineage {
    static final int ODD_PIECES = 3;

    static Bytes entry(Bytes key, int part, int number) {
      return Bytes.wrap(
          ByteBuffer.allocate(key.get().length + 6)
              .put(StoreKeys.OF_A_KEY_IN_VERSION_1)
              .put(key.get())
              .put((byte) part)
              .putInt(number)
              .array());
    }

    @Override
    public Bytes slot(Bytes key, int number) {
      return entry(key, StoreKeys.SLOTS, number);
    }

    @Override
    public Bytes piece(Bytes key, int number) {
      return entry(key, generation % 2 == 0 ? StoreKeys.PIECES : ODD_PIECES, number);
    }

    @Override
    public boolean owns(ByteBuffer slot) {
      return slot.getInt() == generation;
    }
  }
}
