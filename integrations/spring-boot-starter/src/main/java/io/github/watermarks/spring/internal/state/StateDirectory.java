package io.github.watermarks.spring.internal.state;

import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** The files of a state directory, and the lock that lets one process at a time write them. */
final class StateDirectory implements Closeable {

  /** A snapshot's limit, and room for the frame. */
  private static final long LARGEST_FILE = (1L << 30) + (1 << 20);

  private final Path path;
  private final DirectoryLock lock;

  StateDirectory(Path path) throws IOException {
    this.path = Files.isDirectory(path) ? path : Files.createDirectories(path);
    this.lock = new DirectoryLock(path);
  }

  boolean tryLock() throws IOException {
    return lock.tryLock();
  }

  Path fileOf(String name) {
    return path.resolve(name + ".state");
  }

  Optional<byte[]> read(String name) throws IOException {
    try {
      if (Files.size(fileOf(name)) > LARGEST_FILE) {
        throw new IOException("it is larger than any state file");
      }
      return Optional.of(Files.readAllBytes(fileOf(name)));
    } catch (NoSuchFileException none) {
      return Optional.empty();
    }
  }

  /** Whenever this stops, the file is either the old one or the new one. */
  void write(String name, byte[] bytes) throws IOException {
    Path temporary = path.resolve(name + ".tmp");
    try {
      try (FileOutputStream out = new FileOutputStream(temporary.toFile())) {
        out.write(bytes);
        out.getFD().sync();
      }
      Files.move(temporary, fileOf(name), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      // Half a file would keep a full disk full.
      Files.deleteIfExists(temporary);
    }
  }

  /** Makes the moves outlast a power cut. */
  void sync() {
    try (FileChannel directory = FileChannel.open(path, StandardOpenOption.READ)) {
      directory.force(true);
    } catch (IOException unsupported) {
      // Windows cannot open a directory. The files themselves are synced.
    }
  }

  /** Moves a file to a name that is not taken, and returns that. */
  Path setAside(String name) throws IOException {
    int number = 1;
    while (Files.exists(path.resolve(name + ".refused-" + number))) {
      number++;
    }
    return Files.move(fileOf(name), path.resolve(name + ".refused-" + number));
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
