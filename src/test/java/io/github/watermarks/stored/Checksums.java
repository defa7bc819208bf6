package io.github.watermarks.stored;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Lets damaged bytes get past the checksum that ends a snapshot or a distribution. */
public final class Checksums {

  private Checksums() {}

  /** Changes the last four bytes in place. */
  public static byte[] withRightChecksum(byte[] stored) {
    int end = stored.length - Integer.BYTES;
    CRC32C crc = new CRC32C();
    crc.update(stored, 0, end);
    return ByteBuffer.wrap(stored).putInt(end, (int) crc.getValue()).array();
  }
}
