package io.github.watermarks.spring.internal.state;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files of a state directory, and the lock that lets one process at a time write them. */
final class StateDirectory implements Closeable {

  /** A snapshot's limit, and room for the frame. */
  private static final long LARGEST_FILE = (1L << 30) + (1 << 20);

  private static final Pattern STARTERS = Pattern.compile("(.+)\\.(state|tmp|refused-\\d+)");

  private final Path path;
  private final DirectoryLock lock;

  StateDirectory(Path path) throws IOException {
    this.path =
        Files.isDirectory(path) ? path : keepPrivate(Files.createDirectories(path), "rwx------");
    this.lock = new DirectoryLock(path);
  }

  boolean tryLock() throws IOException {
    return lock.tryLock();
  }

  /** The names of the files with this ending, less that, in order. */
  List<String> names(String ending) throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(ending))
          .map(name -> name.substring(0, name.length() - ending.length()))
          .sorted()
          .toList();
    }
  }

  /** Whether both files exist, and the first was written before the second. */
  boolean isOlder(String name, String other) throws IOException {
    return Files.exists(fileOf(other))
        && Files.getLastModifiedTime(fileOf(name))
                .compareTo(Files.getLastModifiedTime(fileOf(other)))
            < 0;
  }

  void delete(String name) throws IOException {
    Files.deleteIfExists(fileOf(name));
  }

  /**
   * Hides from other users the files that an earlier release wrote. Of those that are no bean's, it
   * deletes what a crash left half written, and what was set aside before a time.
   */
  void tidyUp(Predicate<String> isOwn, Instant expired) throws IOException {
    for (String name : names("")) {
      Matcher parts = STARTERS.matcher(name);
      if (!parts.matches()) {
        continue;
      }
      Path file = path.resolve(name);
      boolean isSpent =
          parts.group(2).equals("tmp")
              || (!parts.group(2).equals("state")
                  && Files.getLastModifiedTime(file).toInstant().isBefore(expired));
      if (isOwn.test(parts.group(1)) && isSpent && Files.isRegularFile(file)) {
        Files.delete(file);
      } else if ((isOwn.test(parts.group(1)) || name.startsWith("bean-"))
          && Files.isRegularFile(file)) {
        keepPrivate(file, "rw-------");
      }
    }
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
      try (FileChannel out =
          FileChannel.open(
              temporary,
              Set.of(
                  StandardOpenOption.CREATE,
                  StandardOpenOption.TRUNCATE_EXISTING,
                  StandardOpenOption.WRITE),
              privateIn(path))) {
        Channels.newOutputStream(out).write(bytes);
        out.force(true);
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

  /** For a new file that only its owner can read. */
  static FileAttribute<?>[] privateIn(Path directory) {
    return hasModes(directory)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
        }
        : new FileAttribute<?>[0];
  }

  private static Path keepPrivate(Path file, String modes) throws IOException {
    return hasModes(file)
        ? Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(modes))
        : file;
  }

  private static boolean hasModes(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
