package io.github.watermarks.internal.snapshot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.CRC32C;

/** The frame of a stored format: a mark, the version, the length, the payload and a checksum. */
public enum Envelope {
  SNAPSHOT("RWMS", 2),
  DISTRIBUTION("RWMD", 1),
  RESUMABLE("RWMR", 1),
  ALARM("RWMA", 1);

  private static final int MAX_BYTES = 1 << 30;

  private static final int MARK_BYTES = 4;
  private static final int HEADER = MARK_BYTES + Short.BYTES + Integer.BYTES;
  private static final int FRAME = HEADER + Integer.BYTES;

  private final String mark;

  private final int latest;

  Envelope(String mark, int latest) {
    this.latest = latest;
    this.mark = mark;
  }

  /** Frames a payload that has no objects. */
  public byte[] write(Consumer<ContentsWriter> payload) {
    ByteSink bytes = new ByteSink();
    payload.accept(bytes);
    return seal(bytes);
  }

  /**
   * Reads a whole payload, or throws an {@link IllegalArgumentException} that says what is wrong.
   */
  public <V> V read(byte[] stored, Function<ContentsReader, V> payload) {
    ByteSource in = new ByteSource(this, stored);
    return in.readToEnd(() -> payload.apply(in));
  }

  /** The same with no frame, for a few bytes in a log whose snapshots give the version. */
  public static byte[] writeBare(Consumer<ContentsWriter> payload) {
    ByteSink sink = new ByteSink();
    payload.accept(sink);
    ByteBuffer bytes = ByteBuffer.allocate((int) sink.size());
    sink.copyTo(bytes);
    return bytes.array();
  }

  public <V> V readBare(byte[] stored, Function<ContentsReader, V> payload) {
    ByteSource in = new ByteSource(this, ByteBuffer.wrap(stored));
    return in.readToEnd(() -> payload.apply(in));
  }

  String noun() {
    return this == DISTRIBUTION ? "distribution" : "snapshot";
  }

  byte[] seal(ByteSink payload) {
    checkSize(payload);
    ByteBuffer bytes = ByteBuffer.allocate(FRAME + (int) payload.size());
    bytes.put(mark.getBytes(US_ASCII)).putShort((short) latest).putInt(bytes.capacity());
    payload.copyTo(bytes);
    return bytes.putInt(checksum(bytes.array())).array();
  }

  void checkSize(ByteSink payload) {
    if (payload.size() > MAX_BYTES - FRAME) {
      throw new IllegalStateException(
          "a " + noun() + " cannot be larger than " + MAX_BYTES + " bytes");
    }
  }

  /** Returns the payload. */
  ByteBuffer open(byte[] stored) {
    Envelope twin = this == SNAPSHOT ? RESUMABLE : SNAPSHOT;
    if ((this == SNAPSHOT || this == RESUMABLE)
        && stored.length >= MARK_BYTES
        && twin.mark.equals(new String(stored, 0, MARK_BYTES, US_ASCII))) {
      throw new Refusal(
          this == SNAPSHOT
              ? "is of a Resumable, and this is a tracker"
              : "is of a tracker, and this is a Resumable");
    }
    int marked = Math.min(stored.length, MARK_BYTES);
    if (!Arrays.equals(stored, 0, marked, mark.getBytes(US_ASCII), 0, marked)) {
      throw new Refusal(
          this, "is damaged, or is no " + noun() + ": it does not start with " + mark);
    }
    if (stored.length > MAX_BYTES) {
      throw new Refusal(this, "is larger than the limit of " + MAX_BYTES + " bytes");
    }
    if (stored.length < FRAME) {
      throw new Refusal(this, "is cut short: it has only " + stored.length + " bytes");
    }
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    int version = versionOf(bytes);
    int length = bytes.getInt(MARK_BYTES + Short.BYTES);
    if (length > stored.length && length <= MAX_BYTES) {
      throw new Refusal(this, "is cut short: it has " + stored.length + " of " + length + " bytes");
    }
    if (version > latest) {
      throw new Refusal(
          this,
          "is of the later format version "
              + version
              + ", or damaged; this release reads "
              + latest);
    }
    if (length != stored.length || bytes.getInt(length - Integer.BYTES) != checksum(stored)) {
      throw new Refusal(this, "is damaged: its length or checksum is wrong");
    }
    if (version < 1) {
      throw new Refusal(this, "is damaged: there is no format version 0");
    }
    return bytes.position(HEADER).limit(length - Integer.BYTES);
  }

  static int versionOf(ByteBuffer frame) {
    return Short.toUnsignedInt(frame.getShort(MARK_BYTES));
  }

  private static int checksum(byte[] stored) {
    CRC32C crc = new CRC32C();
    crc.update(stored, 0, stored.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}
