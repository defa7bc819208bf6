package io.github.watermarks.internal.log;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import reactor.util.Logger;
import reactor.util.Loggers;

/**
 * One kind of warning. The first is logged at once, and those that follow are counted and logged
 * together once a minute. It is thread-safe.
 */
public final class Warning {
  private static final Logger LOG = Loggers.getLogger("io.github.watermarks");
  private static final Executor IN_A_MINUTE =
      CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES);

  private final String what;
  private final Executor afterPause;
  private final Consumer<String> log;

  @GuardedBy("this")
  private final Map<String, Long> causes = new TreeMap<>();

  @GuardedBy("this")
  private boolean isPaused;

  /** {@code what} begins each line. The counts of the causes follow it. */
  public Warning(String what) {
    this(what, IN_A_MINUTE, LOG::warn);
  }

  Warning(String what, Executor afterPause, Consumer<String> log) {
    this.what = what;
    this.afterPause = afterPause;
    this.log = log;
  }

  /** The cause is a constant, so that none of the user's data gets into the log. */
  public void count(String cause) {
    synchronized (this) {
      causes.merge(cause, 1L, Long::sum);
      if (isPaused) {
        return;
      }
      isPaused = true;
    }
    flush();
  }

  private void flush() {
    StringJoiner line = new StringJoiner(", ", what + ": ", "");
    synchronized (this) {
      isPaused = !causes.isEmpty();
      if (!isPaused) {
        return;
      }
      causes.forEach((cause, count) -> line.add(count + " " + cause));
      causes.clear();
    }
    afterPause.execute(this::flush);
    log.accept(line.toString());
  }
}
