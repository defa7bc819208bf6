package io.github.watermarks.snapshot;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** The frame of every version: a mark, the version, the length, the payload and a checksum. */
final class Envelope {

  static final int MAX_BYTES = 1 << 30;

  private static final byte[] MARK = {'R', 'W', 'M', 'S'};
  private static final int VERSION = 1;
  private static final int HEADER = MARK.length + Short.BYTES + Integer.BYTES;
  private static final int FRAME = HEADER + Integer.BYTES;

  private Envelope() {}

  static byte[] seal(ByteSink payload) {
    checkSize(payload);
    ByteBuffer bytes = ByteBuffer.allocate(FRAME + (int) payload.size());
    bytes.put(MARK).putShort((short) VERSION).putInt(bytes.capacity());
    payload.copyTo(bytes);
    return bytes.putInt(checksum(bytes.array())).array();
  }

  static void checkSize(ByteSink payload) {
    if (payload.size() > MAX_BYTES - FRAME) {
      throw new IllegalStateException("a snapshot cannot be larger than " + MAX_BYTES + " bytes");
    }
  }

  /** Returns the payload. */
  static ByteBuffer open(byte[] snapshot) {
    int marked = Math.min(snapshot.length, MARK.length);
    if (!Arrays.equals(snapshot, 0, marked, MARK, 0, marked)) {
      throw new Refusal("is damaged, or is no snapshot: it does not start with RWMS");
    }
    if (snapshot.length > MAX_BYTES) {
      throw new Refusal("is larger than the limit of " + MAX_BYTES + " bytes");
    }
    if (snapshot.length < FRAME) {
      throw new Refusal("is cut short: it has only " + snapshot.length + " bytes");
    }
    ByteBuffer bytes = ByteBuffer.wrap(snapshot);
    int version = Short.toUnsignedInt(bytes.getShort(MARK.length));
    int length = bytes.getInt(MARK.length + Short.BYTES);
    if (length > snapshot.length && length <= MAX_BYTES) {
      throw new Refusal("is cut short: it has " + snapshot.length + " of " + length + " bytes");
    }
    if (version > VERSION) {
      throw new Refusal(
          "is of the later format version "
              + version
              + ", or damaged; this release reads "
              + VERSION);
    }
    if (length != snapshot.length || bytes.getInt(length - Integer.BYTES) != checksum(snapshot)) {
      throw new Refusal("is damaged: its length or checksum is wrong");
    }
    if (version < 1) {
      throw new Refusal("is damaged: there is no format version 0");
    }
    return bytes.position(HEADER).limit(length - Integer.BYTES);
  }

  private static int checksum(byte[] snapshot) {
    CRC32C crc = new CRC32C();
    crc.update(snapshot, 0, snapshot.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}
