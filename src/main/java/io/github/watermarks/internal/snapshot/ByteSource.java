package io.github.watermarks.internal.snapshot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.store.Varints;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** Reads a payload, and trusts nothing in it. Running off its end throws as a buffer does. */
class ByteSource implements ContentsReader {

  private static final int LONGEST_QUOTE = 300;

  private final Envelope format;
  private final ByteBuffer bytes;

  private final boolean isOfVersion1;

  /** The payload of a frame. */
  ByteSource(Envelope format, byte[] stored) {
    this.format = format;
    this.bytes = format.open(stored);
    this.isOfVersion1 = format == Envelope.SNAPSHOT && Envelope.versionOf(bytes) == 1;
  }

  /** One with no frame. */
  ByteSource(Envelope format, ByteBuffer bytes) {
    this.format = format;
    this.bytes = bytes;
    this.isOfVersion1 = false;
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
    throw damaged("another object");
  }

  @Override
  public void require(boolean condition, String expectation) {
    if (!condition) {
      throw damaged(expectation);
    }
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

  public final byte[] bytes() {
    byte[] read = new byte[length()];
    bytes.get(read);
    return read;
  }

  public final String text() {
    return new String(bytes(), US_ASCII);
  }

  /** Makes stored text fit for a message or a log. */
  static String quote(String text) {
    String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return start.replaceAll("[^ -~]", "?");
  }

  private long within(long value, long min, long max) {
    if (value < min || value > max) {
      throw damaged("a number from " + min + " to " + max);
    }
    return value;
  }

  private Refusal damaged(String expectation) {
    return new Refusal(
        format, "is damaged: expected " + expectation + " near byte " + bytes.position());
  }
}
