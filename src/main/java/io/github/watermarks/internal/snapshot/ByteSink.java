package io.github.watermarks.internal.snapshot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.store.Varints;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Gathers bytes in blocks, so that a large snapshot is copied only once. */
class ByteSink implements ContentsWriter {

  private static final int LARGEST_BLOCK = 1 << 16;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  @SuppressWarnings("ArrayRecordComponent") // blocks are never compared
  private record Block(byte[] bytes, int length) {}

  /** What it was given as objects, which are encoded later. */
  final List<Object> objects = new ArrayList<>();

  private final List<Block> full = new ArrayList<>();
  private long fullBytes;
  private byte[] block = new byte[64];
  private int length;

  long size() {
    return fullBytes + length;
  }

  @Override
  public final void whole(long value) {
    reserve(Varints.MAX_BYTES);
    length = Varints.put(block, length, value);
  }

  @Override
  public final void signed(long value) {
    whole(Varints.fromSigned(value));
  }

  @Override
  public final void number(double value) {
    reserve(Long.BYTES);
    LONGS.set(block, length, Double.doubleToRawLongBits(value));
    length += Long.BYTES;
  }

  @Override
  public void object(Object value) {
    objects.add(value);
  }

  /** Writes the length, and then the bytes. */
  public final void bytes(byte[] bytes) {
    whole(bytes.length);
    append(bytes, bytes.length);
  }

  public final void text(String ascii) {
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
