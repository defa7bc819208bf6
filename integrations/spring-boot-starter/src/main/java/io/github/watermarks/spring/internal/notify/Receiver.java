package io.github.watermarks.spring.internal.notify;

import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.state.StateKeeper;
import io.github.watermarks.spring.internal.support.Time;
import io.github.watermarks.spring.internal.support.Workers;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import reactor.core.scheduler.Scheduler;

/**
 * Sends the changes to one URL, in order, on a thread of its own. So one that hangs holds up no
 * other.
 *
 * <p>A change is saved before it is sent, and again once it has arrived. So a restart loses none,
 * and repeats one only if the process dies between the receiver's answer and that save.
 */
final class Receiver implements AutoCloseable {

  private static final Log LOG = LogFactory.getLog(Receiver.class);

  private static final long FIRST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** What all receivers share. */
  record Surroundings(Poster poster, Alerts alerts, StateKeeper state, Time time) {}

  /** Its property, which stands for it in the log and the state file. */
  final String name;

  final Backlog backlog = new Backlog();
  private final URI url;
  private final Protocol protocol;
  private final Surroundings shared;
  private final Scheduler thread = Workers.start("notify", 1);
  private final AtomicBoolean isAwake = new AtomicBoolean();

  // Written on that thread alone.
  private volatile long sentAt;
  private volatile long pause;
  private volatile boolean hasSent;

  Receiver(String name, URI url, Protocol protocol, Surroundings shared) {
    this.name = name;
    this.url = url;
    this.protocol = protocol;
    this.shared = shared;
  }

  /** For each change and each tick. */
  void wakeIfDue() {
    if (isDue() && isAwake.compareAndSet(false, true)) {
      thread.schedule(this::sendWhileDue);
    }
  }

  @Override
  public void close() {
    thread.dispose();
  }

  private boolean isDue() {
    long since = shared.time().nanos() - sentAt;
    boolean isRepeatDue =
        protocol
            .repeatsEvery()
            .filter(every -> !hasSent || pause > 0 || since >= every.toNanos())
            .isPresent();
    return (pause == 0 || since >= pause)
        && (!backlog.read().isEmpty() || (isRepeatDue && !shared.alerts().firing().isEmpty()));
  }

  private void sendWhileDue() {
    try {
      while (isDue()) {
        sendNext();
      }
    } catch (InterruptedException isClosing) {
      Thread.currentThread().interrupt();
    } finally {
      isAwake.set(false);
    }
  }

  private void sendNext() throws InterruptedException {
    Protocol.Message message = protocol.next(backlog.read(), shared.alerts().firing());
    if (pause == 0 && !message.covers().isEmpty()) {
      shared.state().saveAlerts();
    }
    Optional<Poster.Problem> problem = shared.poster().post(url, message.json());
    sentAt = shared.time().nanos();
    hasSent = true;
    if (problem.isPresent() && !problem.get().isFinal()) {
      if (pause == 0) {
        LOG.warn(
            "watermarks.notify."
                + name
                + " "
                + problem.get().words()
                + ". It is tried again until that works.");
      }
      pause = Math.min(Math.max(FIRST_PAUSE_NANOS, 2 * pause), LONGEST_PAUSE_NANOS);
      return;
    }
    backlog.remove(message.covers());
    if (!message.covers().isEmpty()) {
      shared.state().saveAlerts();
    }
    if (problem.isPresent()) {
      LOG.error(
          "watermarks.notify." + name + " " + problem.get().words() + ", so a notice is dropped");
    } else if (pause > 0) {
      LOG.info("watermarks.notify." + name + " is back");
    }
    pause = 0;
  }
}
