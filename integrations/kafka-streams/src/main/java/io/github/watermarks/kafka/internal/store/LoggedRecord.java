package io.github.watermarks.kafka.internal.store;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A record in a key's tail.
 *
 * @param streamTime the task's stream time when its key was last active
 * @param timestamp its own
 * @param receipt what the window made of it
 */
@SuppressWarnings("ArrayRecordComponent") // these are never compared
public record LoggedRecord(long streamTime, long timestamp, byte[] receipt, byte[] value) {

  public static final int LONGEST_RECEIPT = 255;

  byte[] toBytes() {
    boolean inOrder = timestamp == streamTime;
    ByteBuffer bytes =
        ByteBuffer.allocate((inOrder ? 1 : 2) * Long.BYTES + 1 + receipt.length + value.length);
    if (inOrder) {
      bytes.putLong(streamTime);
    } else {
      bytes.putLong(~streamTime).putLong(timestamp);
    }
    return bytes.put((byte) receipt.length).put(receipt).put(value).array();
  }

  static LoggedRecord of(byte[] stored) {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    long time = bytes.getLong();
    long timestamp = time < 0 ? bytes.getLong() : time;
    byte[] receipt = new byte[Byte.toUnsignedInt(bytes.get())];
    bytes.get(receipt);
    byte[] value = Arrays.copyOfRange(stored, bytes.position(), stored.length);
    return new LoggedRecord(time < 0 ? ~time : time, timestamp, receipt, value);
  }

  /**
   * What it adds to its key's tail. A receipt is left out, so that it brings no snapshot sooner.
   */
  int weight() {
    return (timestamp == streamTime ? 1 : 2) * Long.BYTES + 1 + value.length;
  }
}
