package io.github.watermarks.spring.internal.state;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.support.LogText;
import io.github.watermarks.spring.internal.support.Workers;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;

/**
 * Restores the state before the server starts, and saves it now and then, and after the server
 * stops.
 */
public final class StateKeeper implements SmartLifecycle {

  private static final Log LOG = LogFactory.getLog(StateKeeper.class);

  /**
   * How long a file that was set aside waits for somebody to look at it, if its contents have
   * expired by then.
   */
  private static final Duration SET_ASIDE_FOR = Duration.ofDays(7);

  private final StateProperties settings;
  private final Duration interval;
  private final Duration longestWindow;
  private final Function<StateDirectory, StateFiles> filesIn;

  /** Fair, and taken for one item at a time, so that an alert does not wait for a whole save. */
  private final Lock lock = new ReentrantLock(true);

  // Both are guarded by the lock. A context that is started again keeps them, since it still has
  // its figures.
  private @Nullable StateDirectory directory;
  private @Nullable StateFiles files;

  private volatile @Nullable ScheduledExecutorService saver;

  StateKeeper(
      StateProperties settings,
      Duration longestWindow,
      Function<StateDirectory, StateFiles> filesIn) {
    this.settings = settings;
    this.interval = settings.interval();
    this.longestWindow = longestWindow;
    this.filesIn = filesIn;
  }

  /** Before any server or listener, and so also the last to stop. */
  @Override
  public int getPhase() {
    return Integer.MIN_VALUE / 2;
  }

  @Override
  public boolean isRunning() {
    return saver != null;
  }

  @Override
  public void start() {
    if (settings.directory().isBlank() || isRunning()) {
      return;
    }
    lock.lock();
    try {
      if (files == null) {
        directory = new StateDirectory(Path.of(settings.directory()));
        files = filesIn.apply(directory);
        files.restoreBeans();
      }
      if (!takeOver(files)) {
        LOG.warn(
            "Another process uses "
                + settings.directory()
                + ". This one adds its figures, and saves, once that one has gone.");
      }
    } catch (IOException | InvalidPathException failure) {
      throw new IllegalStateException(
          "watermarks.state.directory must be a directory that can be written, but was "
              + settings.directory(),
          failure);
    } finally {
      lock.unlock();
    }
    ScheduledExecutorService thread =
        Executors.newSingleThreadScheduledExecutor(Workers.threads("state"));
    saver = thread;
    var unused =
        thread.scheduleAtFixedRate(
            this::save, interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void stop() {
    lock.lock();
    try {
      if (saver != null) {
        saver.shutdown();
        if (!save(item -> true)) {
          requireNonNull(files).leave();
        }
        saver = null;
        requireNonNull(directory).close();
      }
    } catch (IOException failure) {
      LOG.warn("Could not let go of " + settings.directory(), failure);
    } finally {
      lock.unlock();
    }
  }

  public void save() {
    save(item -> true);
  }

  /** Saves what a restart must know of the alerts. It blocks. */
  public void saveAlerts() {
    save(item -> item.kind() == SavedItem.Kind.ALERTS);
  }

  /** The same on the saving thread. */
  public void saveAlertsSoon() {
    ScheduledExecutorService thread = saver;
    try {
      if (thread != null) {
        thread.execute(this::saveAlerts);
      }
    } catch (RejectedExecutionException isStopping) {
      // That saves everything.
    }
  }

  /** Returns false if another process has the directory. */
  private boolean save(Predicate<SavedItem> which) {
    for (int i = 0; ; i++) {
      lock.lock();
      try {
        if (saver == null || files == null || !takeOver(files)) {
          return false;
        }
        if (i == files.items().size()) {
          requireNonNull(directory).sync();
          return true;
        }
        if (which.test(files.items().get(i))) {
          files.save(files.items().get(i));
        }
      } catch (IOException failure) {
        LOG.error("Could not use " + settings.directory() + ": " + LogText.of(failure));
        return false;
      } finally {
        lock.unlock();
      }
    }
  }

  private boolean takeOver(StateFiles all) throws IOException {
    return all.takeOver(
        Instant.now().minus(Collections.max(List.of(SET_ASIDE_FOR, longestWindow))));
  }
}
