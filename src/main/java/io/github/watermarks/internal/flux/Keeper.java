package io.github.watermarks.internal.flux;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.snapshot.Codecs;
import io.github.watermarks.internal.snapshot.Envelope;
import io.github.watermarks.internal.snapshot.Saveable;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * Keeps the state of a transformer from one subscription to the next.
 *
 * <p><strong>Design.</strong> One lock guards the state for as long as this object lives. A
 * subscription borrows the state together with that lock, takes the lock for each element, timer
 * and result, and emits outside it. So a snapshot, which holds the lock throughout, falls between
 * two of those on any thread. The subscription gives the state back under the lock and never
 * touches it again, and only then can another borrow it or a restore replace it.
 */
public final class Keeper<T, R, S> implements Function<Flux<T>, Flux<R>> {
  private final Transformer<T, R, S> operator;
  private final Object lock = new Object();

  /** Null until it is first needed, so that the scheduler is not looked up before. */
  @GuardedBy("lock")
  private @Nullable Run<S> run;

  @GuardedBy("lock")
  private boolean isLent;

  public Keeper(Transformer<T, R, S> operator) {
    this.operator = operator;
  }

  @Override
  public Flux<R> apply(Flux<T> source) {
    return new FluxWindowed<>(source, operator, this::lend);
  }

  public byte[] snapshot(Codecs codecs) {
    Description description = operator.description();
    SnapshotWriter out = new SnapshotWriter(Envelope.RESUMABLE, description.terms(), codecs);
    out.text(description.method());
    out.terms();
    refuseReentry();
    synchronized (lock) {
      out.flag(run != null);
      if (run != null) {
        SchedulerClock clock = run.setting().clock();
        out.signed(clock.ticks() ? clock.wallMillis() : 0);
        out.whole(Math.max(0, clock.now() - run.setting().origin().start()));
        ((Saveable) run.state()).save(out);
      }
    }
    return out.finish();
  }

  public void restore(byte[] snapshot, Codecs codecs) {
    refuseReentry();
    synchronized (lock) {
      requireFree("be restored");
    }
    Description description = operator.description();
    SnapshotReader in =
        new SnapshotReader(Envelope.RESUMABLE, snapshot, "Resumable", description.terms(), codecs);
    Optional<Run<S>> restored =
        in.readAll(
            () -> {
              in.terms(in.text(), description.method());
              return in.flag() ? Optional.of(read(in)) : Optional.empty();
            });
    synchronized (lock) {
      requireFree("be restored");
      run = restored.orElse(null);
    }
  }

  @Override
  public String toString() {
    return operator.toString();
  }

  void pause() {
    synchronized (lock) {
      ((Saveable) requireNonNull(run).state()).pause();
    }
  }

  void release() {
    synchronized (lock) {
      pause();
      isLent = false;
    }
  }

  private Run<S> lend() {
    synchronized (lock) {
      requireFree("take another");
      if (run == null) {
        run = open(operator.description().timing().open(), 0);
      } else {
        ((Saveable) run.state()).resume();
      }
      isLent = true;
      return run;
    }
  }

  private Run<S> read(SnapshotReader in) {
    SchedulerClock clock = operator.description().timing().open();
    long age = in.ageAt(clock.ticks() ? clock.wallMillis() : Long.MIN_VALUE / 2);
    Run<S> read = open(clock, age + in.nanos());
    ((Saveable) read.state()).load(in, age);
    ((Saveable) read.state()).pause();
    return read;
  }

  private Run<S> open(SchedulerClock clock, long age) {
    Setting setting = Setting.of(clock, age);
    return new Run<>(operator.openSaveable(setting), setting, lock, this);
  }

  @GuardedBy("lock")
  private void requireFree(String wanted) {
    if (isLent) {
      throw new IllegalStateException(
          "the Resumable of "
              + operator
              + " has a subscriber, so it cannot "
              + wanted
              + "; make one for each flow, or cancel the first");
    }
  }

  private void refuseReentry() {
    if (Thread.holdsLock(lock)) {
      throw new IllegalStateException(
          "a Resumable was called by one of its own functions, in the middle of an element; call it from the subscriber");
    }
  }
}
