package io.github.watermarks.spring.internal.state;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets one context of one process at a time write a directory. The system lets go of the lock when
 * its process ends, however that happens.
 *
 * <p>It also does so when the process closes <em>any</em> channel to the file. So only the context
 * that has a claim opens the file. Claims are system properties, which all class loaders share.
 */
final class DirectoryLock implements Closeable {
  private final Path file;
  private final String claim;
  private @Nullable FileChannel channel;
  private boolean locked;

  DirectoryLock(Path directory) throws IOException {
    this.file = directory.toRealPath().resolve("lock");
    this.claim = "io.github.watermarks.lock:" + file;
  }

  boolean tryLock() throws IOException {
    if (channel == null && System.getProperties().putIfAbsent(claim, "claimed") == null) {
      try {
        channel =
            FileChannel.open(
                file,
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                StateDirectory.privateIn(file));
      } catch (IOException | RuntimeException failure) {
        System.clearProperty(claim);
        throw failure;
      }
    }
    locked = locked || (channel != null && channel.tryLock() != null);
    return locked;
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      try {
        channel.close();
      } finally {
        channel = null;
        locked = false;
        System.clearProperty(claim);
      }
    }
  }
}
