package io.github.watermarks.internal.store;

import java.nio.ByteBuffer;

/** Whole numbers in seven bits a byte, the lowest first (LEB128), and signed ones by zigzag. */
public final class Varints {

  public static final int MAX_BYTES = 10;

  private Varints() {}

  /** Writes at an index, and returns the index after the last byte. */
  public static int put(byte[] bytes, int index, long value) {
    for (; (value & ~0x7fL) != 0; value >>>= 7) {
      bytes[index++] = (byte) (value | 0x80);
    }
    bytes[index] = (byte) value;
    return index + 1;
  }

  /** Reads no more than {@link #MAX_BYTES}, whatever they hold. */
  public static long get(ByteBuffer bytes) {
    long value = 0;
    byte next = -1;
    for (int shift = 0; next < 0 && shift < Long.SIZE; shift += 7) {
      next = bytes.get();
      value |= (next & 0x7fL) << shift;
    }
    return value;
  }

  public static long fromSigned(long value) {
    return (value << 1) ^ (value >> 63);
  }

  public static long toSigned(long zigzag) {
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }
}
