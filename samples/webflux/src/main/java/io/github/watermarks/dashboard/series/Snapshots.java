package io.github.watermarks.dashboard.series;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Four snapshots as one: a mark, a version, and each after its length. They check themselves. */
final class Snapshots {
  private static final int MARK = 0x52574453; // RWDS
  private static final int VERSION = 1;
  private static final int COUNT = 4;

  private Snapshots() {}

  static byte[] join(List<byte[]> snapshots) {
    ByteBuffer out =
        ByteBuffer.allocate(8 + snapshots.stream().mapToInt(each -> 4 + each.length).sum())
            .putInt(MARK)
            .putInt(VERSION);
    snapshots.forEach(each -> out.putInt(each.length).put(each));
    return out.array();
  }

  static List<byte[]> split(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (in.remaining() < 8 || in.getInt() != MARK || in.getInt() != VERSION) {
      throw new IllegalArgumentException("it is no state file of version " + VERSION);
    }
    List<byte[]> snapshots = new ArrayList<>();
    while (snapshots.size() < COUNT) {
      int length = in.remaining() < 4 ? -1 : in.getInt();
      if (length < 0 || length > in.remaining()) {
        throw new IllegalArgumentException("it is damaged or cut short");
      }
      snapshots.add(new byte[length]);
      in.get(snapshots.get(snapshots.size() - 1));
    }
    return snapshots;
  }
}
