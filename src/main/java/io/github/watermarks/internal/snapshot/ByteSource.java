package io.github.watermarks.internal.snapshot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.store.Varints;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Supplier;

/** Reads a payload, and trusts nothing in it. Running off its end throws as a buffer does. */
final class ByteSource implements ContentsReader {

  private static final int LONGEST_QUOTE = 300;

  private final Envelope format;
  private final ByteBuffer bytes;
  private final Queue<Object> objects = new ArrayDeque<>();

  private final boolean isOfVersion1;

  ByteSource(Envelope format, boolean isOfVersion1, ByteBuffer bytes) {
    this.isOfVersion1 = isOfVersion1;
    this.format = format;
    this.bytes = bytes;
  }

  @Override
  public long whole(long min, long max) {
    return within(Varints.get(bytes), min, max);
  }

  @Override
  public long signed(long min, long max) {
    return within(Varints.toSigned(Varints.get(bytes)), min, max);
  }

  @Override
  public double number() {
    return bytes.getDouble();
  }

  @Override
  public boolean isOfVersion1() {
    return isOfVersion1;
  }

  @Override
  public Object object() {
    require(!objects.isEmpty(), "another object");
    return objects.remove();
  }

  @Override
  public void require(boolean condition, String expectation) {
    if (!condition) {
      throw new Refusal(
          format, "is damaged: expected " + expectation + " near byte " + bytes.position());
    }
  }

  /** Makes an object the last that {@link #object} will give. */
  void supply(Object object) {
    objects.add(object);
  }

  void requireObjectsUsed() {
    require(objects.isEmpty(), "fewer objects");
  }

  /** Runs a reader that has to use up the payload exactly. */
  <V> V readToEnd(Supplier<V> reader) {
    try {
      V read = reader.get();
      require(!bytes.hasRemaining(), "the end");
      return read;
    } catch (BufferUnderflowException end) {
      throw new Refusal(format, "is damaged: its contents end too soon");
    }
  }

  /** A count of things that each take at least a byte. */
  int length() {
    long length = Varints.get(bytes);
    return (int) within(length, 0, bytes.remaining());
  }

  byte[] bytes() {
    byte[] read = new byte[length()];
    bytes.get(read);
    return read;
  }

  String text() {
    return new String(bytes(), US_ASCII);
  }

  /** Makes stored text fit for a message or a log. */
  static String quote(String text) {
    String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return start.replaceAll("[^ -~]", "?");
  }

  private long within(long value, long min, long max) {
    if (value < min || value > max) {
      require(false, "a number from " + min + " to " + max);
    }
    return value;
  }
}
