package io.github.watermarks.dashboard.series;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A file of snapshots: a mark, a version, and each snapshot after its length. */
record StateFile(Path path) {

  private static final int MARK = 0x52574453; // RWDS
  private static final int VERSION = 1;
  private static final int SNAPSHOTS = 4;

  /** The snapshots check themselves, when they are restored. */
  List<byte[]> read() throws IOException {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(path))) {
      if (in.readInt() != MARK || in.readInt() != VERSION) {
        throw new IOException("it is no state file of version " + VERSION);
      }
      List<byte[]> snapshots = new ArrayList<>();
      while (snapshots.size() < SNAPSHOTS) {
        int length = in.readInt();
        if (length < 0 || length > Files.size(path)) {
          throw new IOException("it is damaged or cut short");
        }
        snapshots.add(in.readNBytes(length));
      }
      return snapshots;
    } catch (EOFException end) {
      throw new IOException("it is cut short", end);
    }
  }

  /** Whenever this stops, the file is either the old one or the new one. */
  void write(List<byte[]> snapshots) throws IOException {
    Path temporary = sibling(".tmp");
    Files.createDirectories(requireNonNull(temporary.toAbsolutePath().getParent()));
    try (FileOutputStream file = new FileOutputStream(temporary.toFile());
        DataOutputStream out = new DataOutputStream(file)) {
      out.writeInt(MARK);
      out.writeInt(VERSION);
      for (byte[] snapshot : snapshots) {
        out.writeInt(snapshot.length);
        out.write(snapshot);
      }
      file.getFD().sync();
    }
    Files.move(temporary, path, ATOMIC_MOVE);
  }

  /** Moves the file to a name that is not taken, and returns that. */
  Path setAside() throws IOException {
    int number = 1;
    while (Files.exists(sibling(".refused-" + number))) {
      number++;
    }
    return Files.move(path, sibling(".refused-" + number));
  }

  private Path sibling(String suffix) {
    return path.resolveSibling(path.getFileName() + suffix);
  }
}
