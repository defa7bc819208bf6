package io.github.watermarks.internal.tracker;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.outlet.FluxHot;
import io.github.watermarks.internal.outlet.LatestOutlet;
import io.github.watermarks.internal.plan.OnlyKey;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.snapshot.Codecs;
import io.github.watermarks.internal.snapshot.RestoredTypes;
import io.github.watermarks.internal.snapshot.WindowSnapshot;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** The one window of a tracker, with its subscribers and its timer. */
public final class SharedWindow<T, R> {

  private final TrackerSetup<T, R> setup;
  private final SchedulerClock clock;
  private final LockedWindow<T, R> window;
  private final Subscribers<OnlyKey, R, T> subscribers;

  /** When the watchers' result next changes by itself. It is written under the window's lock. */
  private volatile OptionalLong deadline = OptionalLong.empty();

  private volatile RestoredTypes restoredTypes = RestoredTypes.NONE;

  public SharedWindow(Plan<T, R> plan, SchedulerClock clock) {
    this.setup = new TrackerSetup<>(plan, clock, /* keyed= */ false);
    this.clock = clock;
    Origin origin = clock.origin();
    this.window = new LockedWindow<>(setup, new Owner(), origin, origin.start());
    this.subscribers = new Subscribers<>(setup, () -> deadline, window::refresh);
  }

  /** Stores an element, and returns whether it set a new mark. */
  public boolean store(T element) {
    try {
      return !window.tryStore(element)
          && window.store(element, setup.newNotice()) == StoreOutcome.NEW_MARK;
    } catch (ClassCastException clash) {
      throw restoredTypes.explain(clash);
    }
  }

  public Optional<R> value() {
    Optional<R> value = window.read();
    subscribers.reviveTimerIfLost();
    return value;
  }

  public void reset() {
    replace(setup.plan.open(clock.origin()), RestoredTypes.NONE);
  }

  public byte[] snapshot(Codecs codecs) {
    LockedWindow.Saved saved = requireNonNull(window.save());
    return WindowSnapshot.write(setup.plan, codecs, saved.contents(), saved.wallMillis());
  }

  public void restore(byte[] snapshot, Codecs codecs) {
    Origin present = clock.ticks() ? clock.origin() : Origin.NO_CLOCK;
    WindowSnapshot<T, R> saved =
        WindowSnapshot.read(snapshot, setup.plan, codecs, present).withinMaxAhead();
    replace(saved.window(), saved.types());
  }

  /** The current result, and then each change. */
  public Flux<Optional<R>> changes() {
    return FluxHot.create(
        "changes",
        actual -> {
          LatestOutlet<R> outlet = new LatestOutlet<>(actual, clock);
          setup.guard.check();
          Runnable leave = subscribers.add(outlet);
          window.welcome(result -> outlet.offer(OnlyKey.INSTANCE, result), outlet::offerFailure);
          subscribers.updateTimer();
          outlet.open(null, leave);
        });
  }

  /** The elements that set a new mark from now on. */
  public Flux<T> newMarks() {
    return subscribers.newMarks();
  }

  private void replace(WindowState<T, R> contents, RestoredTypes types) {
    setup.guard.check();
    restoredTypes = types;
    window.replace(contents, clock.now());
  }

  private final class Owner implements WindowOwner<T, R> {
    @Override
    public boolean isWatched() {
      return subscribers.watches(OnlyKey.INSTANCE);
    }

    @Override
    public void offerMark(T element) {
      subscribers.offerMark(element);
    }

    @Override
    public void offer(@Nullable R result) {
      subscribers.offer(OnlyKey.INSTANCE, result);
    }

    @Override
    public void offerFailure(Throwable failure) {
      subscribers.offerFailure(OnlyKey.INSTANCE, failure);
    }

    @Override
    public void refreshIn(long nanos, long now, boolean mayPostpone) {
      OptionalLong old = deadline;
      OptionalLong next = nanos == NEVER ? OptionalLong.empty() : OptionalLong.of(now + nanos);
      boolean isSooner = old.isEmpty() || (next.isPresent() && old.getAsLong() - now > nanos);
      if ((mayPostpone || isSooner) && !next.equals(old)) {
        deadline = next;
      }
    }

    @Override
    public void deliver(boolean newMark) {
      subscribers.deliver(OnlyKey.INSTANCE, newMark);
    }
  }
}
