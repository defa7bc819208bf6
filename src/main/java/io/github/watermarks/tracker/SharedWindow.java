package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.NEVER;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.core.Plan;
import io.github.watermarks.core.window.Origin;
import io.github.watermarks.core.window.WindowState;
import io.github.watermarks.outlet.BacklogOutlet;
import io.github.watermarks.outlet.Dispatcher;
import io.github.watermarks.outlet.FluxHot;
import io.github.watermarks.outlet.LatestOutlet;
import io.github.watermarks.outlet.Outlets;
import io.github.watermarks.snapshot.Codecs;
import io.github.watermarks.snapshot.Contents;
import io.github.watermarks.snapshot.RestoredTypes;
import io.github.watermarks.snapshot.SnapshotReader;
import io.github.watermarks.snapshot.SnapshotWriter;
import io.github.watermarks.time.ExpiryTimer;
import io.github.watermarks.time.SchedulerClock;
import io.github.watermarks.tracker.fastpath.FastPath;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;

/** The one window of a tracker or live flow, with its subscribers and its timer. */
public final class SharedWindow<T, R> {

  private final Plan<T, R> plan;
  private final SchedulerClock clock;
  private final LockedWindow<T, R> window;
  private final ExpiryTimer timer;
  private final Dispatcher dispatcher = new Dispatcher();
  private final Outlets<LatestOutlet<R>> watchers = new Outlets<>();
  private final Outlets<BacklogOutlet<T>> markSubscribers = new Outlets<>();

  /** When the watchers' result next changes by itself. It is written under the window's lock. */
  private volatile OptionalLong deadline = OptionalLong.empty();

  private volatile RestoredTypes restoredTypes = RestoredTypes.NONE;

  public SharedWindow(Plan<T, R> plan, SchedulerClock clock) {
    Origin origin = clock.origin();
    this.plan = plan;
    this.clock = clock;
    this.window =
        new LockedWindow<>(new TrackerSetup<>(plan, clock, NEVER), origin, origin.start());
    this.timer =
        new ExpiryTimer(
            clock,
            () -> deadline,
            this::onTimer,
            rejection -> watchers.list().forEach(outlet -> outlet.reject(rejection)));
  }

  /** Stores an element, and returns whether it set a new mark. */
  public boolean store(T element) {
    try {
      return !window.tryStore(element) && storeLocked(element, this::failWatchers);
    } catch (ClassCastException clash) {
      throw restoredTypes.explain(clash);
    }
  }

  /** Stores a live flow's element. If the result then fails, that is this element's failure. */
  public void storeFromFlow(T element) {
    storeLocked(
        element,
        failure -> {
          throw Exceptions.propagate(failure);
        });
  }

  public Optional<R> value() {
    FastPath.Reading<R> reading = window.tryRead();
    if (reading != null) {
      return reading.value();
    }
    Optional<R> value;
    // Watchers need not hear of this: their timer is already due for whatever it expires.
    synchronized (window) {
      window.advance();
      value = window.read(isWatched());
    }
    if (timer.isLost()) {
      timer.update();
    }
    return value;
  }

  public void reset() {
    replace(plan.open(clock.origin()), RestoredTypes.NONE);
  }

  public byte[] snapshot(Codecs codecs) {
    Contents contents;
    synchronized (window) {
      window.advance();
      contents = window.save(clock.ticks() ? clock.wallMillis() : 0);
    }
    SnapshotWriter writer = SnapshotWriter.ofOneWindow(plan, codecs);
    writer.add(contents);
    return writer.finish();
  }

  public void restore(byte[] snapshot, Codecs codecs) {
    SnapshotReader<T, R> reader =
        new SnapshotReader<>(
            snapshot, plan, codecs, clock.ticks() ? clock.origin() : Origin.NO_CLOCK);
    replace(reader.readTracker(), reader.types());
  }

  /** The current result, and then each change. */
  public Flux<Optional<R>> changes() {
    return FluxHot.create(
        "changes",
        actual -> {
          LatestOutlet<R> outlet = new LatestOutlet<>(actual, clock, true);
          watch(outlet);
          outlet.open(null, () -> unwatch(outlet));
        });
  }

  /** The elements that set a new mark from now on. */
  public Flux<T> newMarks() {
    return FluxHot.create(
        "newHigh",
        actual -> {
          BacklogOutlet<T> outlet = new BacklogOutlet<>(actual, clock);
          markSubscribers.add(outlet);
          outlet.open(null, () -> markSubscribers.remove(outlet));
        });
  }

  /** For an outlet that is not open yet. */
  public void watch(LatestOutlet<R> outlet) {
    synchronized (window) {
      window.advance();
      window.offerResult(outlet::offer, outlet::offerFailure);
      // The deadline of earlier watchers stands: they may not have heard of what just expired.
      if (watchers.add(outlet)) {
        updateDeadline();
      }
    }
    timer.update();
  }

  public void unwatch(LatestOutlet<R> outlet) {
    synchronized (window) {
      if (watchers.remove(outlet)) {
        deadline = OptionalLong.empty();
      }
    }
    timer.update();
  }

  private boolean storeLocked(T element, Consumer<Throwable> onFailedResult) {
    IgnoredNotice<T> notice = new IgnoredNotice<>();
    while (true) {
      StoreOutcome outcome = attempt(element, notice, onFailedResult);
      if (outcome.isStored()) {
        return outcome == StoreOutcome.NEW_MARK;
      }
      notice.tell(element);
    }
  }

  private StoreOutcome attempt(
      T element, IgnoredNotice<T> notice, Consumer<Throwable> onFailedResult) {
    StoreOutcome outcome = null;
    try {
      synchronized (window) {
        outcome = window.store(element, notice, isWatched());
        if (outcome == StoreOutcome.NEW_MARK) {
          markSubscribers.list().forEach(outlet -> outlet.offer(element));
        }
        if (outcome.isStored()) {
          announce(onFailedResult);
        }
        return outcome;
      }
    } finally {
      if (outcome == StoreOutcome.NEW_MARK) {
        dispatcher.drain(markSubscribers.list());
      }
      deliver();
    }
  }

  private void replace(WindowState<T, R> contents, RestoredTypes types) {
    synchronized (window) {
      window.replace(contents, clock.now());
      restoredTypes = types;
      announce(this::failWatchers);
    }
    deliver();
  }

  private void onTimer() {
    synchronized (window) {
      window.advance();
      announce(this::failWatchers);
    }
    deliver();
  }

  private boolean isWatched() {
    return !watchers.isEmpty();
  }

  /** The deadline is taken with the result, so that no change falls between the two. */
  @GuardedBy("window")
  private void announce(Consumer<Throwable> onFailedResult) {
    if (isWatched()) {
      updateDeadline();
      window.offerResult(
          result -> watchers.list().forEach(outlet -> outlet.offer(result)), onFailedResult);
    }
  }

  private void failWatchers(Throwable failure) {
    watchers.list().forEach(outlet -> outlet.offerFailure(failure));
  }

  @GuardedBy("window")
  private void updateDeadline() {
    long left = window.untilChange();
    deadline = left == NEVER ? OptionalLong.empty() : OptionalLong.of(window.present() + left);
  }

  /** The half of a change that comes after the lock. */
  private void deliver() {
    if (isWatched()) {
      dispatcher.drain(watchers.list());
      timer.update();
    }
  }
}
