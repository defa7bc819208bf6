package io.github.watermarks.internal.scheduler;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Notices that a scheduler has been disposed, which drops its tasks and tells nobody. While it has
 * clients, it looks once a second, on the JDK's own timer thread. It keeps no client alive.
 */
public final class Watchdog {
  /** What depends on a scheduler. */
  public interface Client {
    boolean hasLostItsScheduler();

    void onSchedulerDisposed();
  }

  private static final Executor IN_A_SECOND =
      CompletableFuture.delayedExecutor(1, SECONDS, Runnable::run);
  private static final Set<Client> CLIENTS = Collections.newSetFromMap(new WeakHashMap<>());
  private static final AtomicBoolean LOOKING = new AtomicBoolean();

  private Watchdog() {}

  public static void add(Client client) {
    synchronized (CLIENTS) {
      CLIENTS.add(client);
    }
    lookSoon();
  }

  public static void remove(Client client) {
    synchronized (CLIENTS) {
      CLIENTS.remove(client);
    }
  }

  private static void lookSoon() {
    if (LOOKING.compareAndSet(false, true)) {
      IN_A_SECOND.execute(Watchdog::look);
    }
  }

  private static void look() {
    LOOKING.set(false);
    List<Client> clients;
    synchronized (CLIENTS) {
      clients = new ArrayList<>(CLIENTS);
    }
    if (!clients.isEmpty()) {
      lookSoon();
    }
    List<Client> lost = clients.stream().filter(Client::hasLostItsScheduler).toList();
    if (!lost.isEmpty()) {
      // Subscribers must not hold up the timer thread.
      var unused = CompletableFuture.runAsync(() -> lost.forEach(Client::onSchedulerDisposed));
    }
  }
}
