package io.github.watermarks.internal.snapshot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.watermarks.internal.store.Varints;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Gathers bytes in blocks, so that a large snapshot is copied only once. */
final class ByteSink {

  private static final int LARGEST_BLOCK = 1 << 16;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  @SuppressWarnings("ArrayRecordComponent") // blocks are never compared
  private record Block(byte[] bytes, int length) {}

  private final List<Block> full = new ArrayList<>();
  private long fullBytes;
  private byte[] block = new byte[64];
  private int length;

  long size() {
    return fullBytes + length;
  }

  void whole(long value) {
    reserve(Varints.MAX_BYTES);
    length = Varints.put(block, length, value);
  }

  void signed(long value) {
    whole(Varints.fromSigned(value));
  }

  void number(double value) {
    reserve(Long.BYTES);
    LONGS.set(block, length, Double.doubleToRawLongBits(value));
    length += Long.BYTES;
  }

  /** Writes the length, and then the bytes. */
  void bytes(byte[] bytes) {
    whole(bytes.length);
    append(bytes, bytes.length);
  }

  void text(String ascii) {
    bytes(ascii.getBytes(US_ASCII));
  }

  /** Takes over all that another has. */
  void addAll(ByteSink other) {
    for (Block each : other.full) {
      if (each.length() < LARGEST_BLOCK / 2) {
        append(each.bytes(), each.length());
      } else {
        startBlock(0);
        full.add(each);
        fullBytes += each.length();
      }
    }
    append(other.block, other.length);
  }

  void copyTo(ByteBuffer target) {
    full.forEach(each -> target.put(each.bytes(), 0, each.length()));
    target.put(block, 0, length);
  }

  private void append(byte[] bytes, int count) {
    reserve(count);
    System.arraycopy(bytes, 0, block, length, count);
    length += count;
  }

  private void reserve(int count) {
    if (block.length - length < count) {
      startBlock(Math.max(count, (int) Math.min(LARGEST_BLOCK, size())));
    }
  }

  private void startBlock(int capacity) {
    full.add(new Block(block, length));
    fullBytes += length;
    block = new byte[capacity];
    length = 0;
  }
}
