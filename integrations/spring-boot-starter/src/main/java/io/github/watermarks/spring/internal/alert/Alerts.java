package io.github.watermarks.spring.internal.alert;

import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.state.StateKeeper;
import io.github.watermarks.spring.internal.support.Frame;
import io.github.watermarks.spring.internal.support.Instance;
import io.github.watermarks.spring.internal.support.LogText;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The alerts that fire here, and those that have for as far back as history goes. */
public final class Alerts implements SavedState {

  private static final Log LOG = LogFactory.getLog(Alerts.class);

  private static final int MOST_ENDED = 500;

  private final Instance instance;
  private final Time time;
  private final Duration keep;
  private final Supplier<List<AlertListener>> listeners;
  private final StateKeeper state;

  /**
   * The oldest first, and one at most of each id is firing. It is replaced under this object's
   * monitor.
   */
  private volatile List<Alert> all = List.of();

  Alerts(
      Instance instance,
      Time time,
      Duration keep,
      Supplier<List<AlertListener>> listeners,
      StateKeeper state) {
    this.instance = instance;
    this.time = time;
    this.keep = keep;
    this.listeners = listeners;
    this.state = state;
  }

  public List<Alert> read() {
    return kept(all);
  }

  public List<Alert> firing() {
    return all.stream().filter(Alert::isFiring).toList();
  }

  public Optional<Alert> firing(String id) {
    return firing().stream().filter(alert -> alert.id().equals(id)).findFirst();
  }

  /** Tells nobody if it is so already, as it may be after a restart. */
  public void set(String id, boolean fires, Reason reason) {
    String name = instance.name();
    Alert changed;
    synchronized (this) {
      Optional<Alert> open = firing(id);
      if (open.isPresent() == fires) {
        return;
      }
      long now = time.wall().toEpochMilli();
      changed =
          open.map(alert -> alert.endedAt(now))
              .orElseGet(() -> new Alert(id, name, now, null, reason));
      List<Alert> next = new ArrayList<>(all);
      open.ifPresent(next::remove);
      next.add(changed);
      all = kept(next);
    }
    tell(new Change(changed, reason));
    state.saveAlertsSoon();
  }

  @Override
  public List<SavedItem> savedItems() {
    return List.of(
        new SavedItem(
            "alerts",
            SavedItem.Kind.ALERTS,
            () -> Frame.ALERTS_FILE.write(out -> Frame.writeEach(out, read(), Alert::write)),
            file -> addAll(Frame.ALERTS_FILE.read(file, in -> Frame.readEach(in, Alert::read)))));
  }

  /**
   * Of two processes that both fire, the earlier alert goes on. One under another name has to be
   * ended for its receivers.
   */
  private void addAll(List<Alert> saved) {
    List<Alert> replaced = new ArrayList<>();
    synchronized (this) {
      List<Alert> next = new ArrayList<>(all);
      for (Alert earlier : saved) {
        Optional<Alert> own = earlier.isFiring() ? firing(earlier.id()) : Optional.empty();
        if (own.isPresent() && !own.get().instanceName().equals(earlier.instanceName())) {
          replaced.add(earlier.endedAt(time.wall().toEpochMilli()));
        } else {
          own.ifPresent(next::remove);
          next.add(earlier);
        }
      }
      next.addAll(replaced);
      all = kept(next);
    }
    replaced.forEach(
        alert -> tell(new Change(alert, Reason.of("Another process has taken its place"))));
  }

  private List<Alert> kept(List<Alert> alerts) {
    long oldest = time.wall().minus(keep).toEpochMilli();
    Stream<Alert> ended =
        alerts.stream()
            .filter(alert -> alert.until() != null && alert.until() > oldest)
            .sorted(Comparator.comparingLong(Alert::from).reversed())
            .limit(MOST_ENDED);
    return Stream.concat(ended, alerts.stream().filter(Alert::isFiring))
        .sorted(Comparator.comparingLong(Alert::from))
        .toList();
  }

  private void tell(Change change) {
    Alert alert = change.alert();
    String line =
        LogText.of(
            (alert.id().equals(Alert.PEER_DOWN) ? "The alert " : "The objective ")
                + change.inWords());
    if (alert.isFiring()) {
      LOG.warn(line);
    } else {
      LOG.info(line);
    }
    for (AlertListener listener : listeners.get()) {
      try {
        listener.onChange(change);
      } catch (RuntimeException failure) {
        LOG.error("A listener to the alert " + LogText.of(alert.id()) + " failed", failure);
      }
    }
  }
}
