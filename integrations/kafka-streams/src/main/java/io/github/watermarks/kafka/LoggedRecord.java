package io.github.watermarks.kafka;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A record in a key's tail.
 *
 * @param streamTime the task's stream time when it came
 * @param timestamp its own
 * @param receipt what the window made of it
 */
@SuppressWarnings("ArrayRecordComponent") // these are never compared
record LoggedRecord(long streamTime, long timestamp, byte[] receipt, byte[] value) {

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
}
