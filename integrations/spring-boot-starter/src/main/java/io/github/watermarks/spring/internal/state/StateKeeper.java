package io.github.watermarks.spring.internal.state;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.support.LogText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Restores trackers before the server starts, and saves them now and then, and after it stops. */
public final class StateKeeper implements SmartLifecycle {

  private static final Log LOG = LogFactory.getLog(StateKeeper.class);

  private final StateProperties settings;
  private final Duration interval;
  private final Supplier<List<SavedItem>> itemsToKeep;

  // All are guarded by this.
  private @Nullable List<SavedItem> items;
  private @Nullable StateDirectory directory;
  private @Nullable ScheduledExecutorService saver;

  /**
   * The items whose files could not be restored, and have to be set aside before they are saved.
   */
  private final Set<String> refused = new HashSet<>();

  /** Those whose last save failed, so that a full disk is logged once and not at each save. */
  private final Set<String> failing = new HashSet<>();

  StateKeeper(StateProperties settings, Supplier<List<SavedItem>> itemsToKeep) {
    this.settings = settings;
    this.interval = settings.interval();
    this.itemsToKeep = itemsToKeep;
  }

  /** Before any server or listener, and so also the last to stop. */
  @Override
  public int getPhase() {
    return Integer.MIN_VALUE / 2;
  }

  @Override
  public synchronized boolean isRunning() {
    return directory != null;
  }

  @Override
  public synchronized void start() {
    if (settings.directory().isBlank() || isRunning()) {
      return;
    }
    try {
      open(new StateDirectory(Path.of(settings.directory())));
    } catch (IOException | InvalidPathException failure) {
      throw new IllegalStateException(
          "watermarks.state.directory must be a directory that can be written, but was "
              + settings.directory(),
          failure);
    }
    CustomizableThreadFactory threads = new CustomizableThreadFactory("watermarks-state-");
    threads.setDaemon(true);
    saver = Executors.newSingleThreadScheduledExecutor(threads);
    long millis = interval.toMillis();
    var unused = saver.scheduleAtFixedRate(this::save, millis, millis, TimeUnit.MILLISECONDS);
  }

  @Override
  public synchronized void stop() {
    if (directory == null) {
      return;
    }
    requireNonNull(saver).shutdown();
    save();
    try {
      directory.close();
    } catch (IOException failure) {
      LOG.warn("Could not let go of " + settings.directory(), failure);
    }
    directory = null;
  }

  public synchronized void save() {
    StateDirectory open = directory;
    if (open == null) {
      return;
    }
    for (SavedItem item : requireNonNull(items)) {
      try {
        if (!open.tryLock()) {
          return;
        }
        setAsideIfRefused(open, item);
        open.write(item.name(), item.save().get());
        failing.remove(item.name());
      } catch (IOException | RuntimeException | OutOfMemoryError failure) {
        if (failing.add(item.name())) {
          LOG.error(
              "Could not save "
                  + open.fileOf(item.name())
                  + ", which stays as it was: "
                  + LogText.of(failure));
        }
      }
    }
    open.sync();
  }

  private void open(StateDirectory opened) throws IOException {
    boolean alone = opened.tryLock();
    if (!alone) {
      LOG.warn(
          "Another process uses "
              + settings.directory()
              + ". This one restores from it, and saves only once that one has gone.");
    }
    // A context that is started again still has its figures.
    if (items == null) {
      items = itemsToKeep.get();
      items.forEach(item -> restore(opened, item, alone));
    }
    directory = opened;
  }

  /** A file that another process still writes is not ours to move. */
  private void restore(StateDirectory opened, SavedItem item, boolean alone) {
    try {
      opened.read(item.name()).ifPresent(item.restore());
    } catch (IOException | RuntimeException refusal) {
      LOG.warn(
          "Could not restore "
              + opened.fileOf(item.name())
              + ", so it starts empty: "
              + LogText.of(refusal));
      refused.add(item.name());
    }
    try {
      if (alone) {
        setAsideIfRefused(opened, item);
      }
    } catch (IOException failure) {
      LOG.warn("Could not set " + opened.fileOf(item.name()) + " aside: " + LogText.of(failure));
    }
  }

  private void setAsideIfRefused(StateDirectory open, SavedItem item) throws IOException {
    if (refused.contains(item.name()) && Files.exists(open.fileOf(item.name()))) {
      LOG.warn("Set " + open.fileOf(item.name()) + " aside as " + open.setAside(item.name()));
    }
    refused.remove(item.name());
  }
}
