package io.github.watermarks.internal.running;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.keys.KeySchedule;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.snapshot.Pause;
import io.github.watermarks.internal.snapshot.Saveable;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.store.Stamps;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.timed.TimedState;
import io.github.watermarks.internal.window.Limit;
import java.util.function.Function;

/**
 * Holds the keys of a {@link KeyRunner}, and runs each when it is due. A subclass has the results.
 */
public abstract class RunningKeys<K, T, R, E extends RunningKey<K, T, R>, V>
    implements TimedState<T, V>, Saveable {
  private final Function<? super T, ? extends K> keyOf;
  private final KeyRunner<K, T, R, E> runner;
  private final KeyTime time;
  protected final KeySchedule<K, E> keys;
  private final Clocks clocks;
  protected final Pause pause;

  protected RunningKeys(
      KeyRunner<K, T, R, E> runner, Function<? super T, ? extends K> keyOf, Limit maxKeys) {
    this.runner = runner;
    this.time = runner.time;
    this.keyOf = keyOf;
    this.clocks = runner.origin.clocks();
    this.pause = new Pause(clocks);
    this.keys = new KeySchedule<>(maxKeys);
  }

  /** May refuse a new key. */
  protected void checkRoom(K name) {}

  /** Adds a key that has had no element, unless it is known. */
  protected final void expect(K name) {
    if (keys.get(name) == null) {
      E key = newKey(name, runner::expected);
      keys.add(key);
      file(key);
    }
  }

  @Override
  public final boolean accept(T element) {
    K name = KeyRules.keyOf(element, keyOf);
    E known = keys.get(name);
    try {
      if (known == null || !store(known, element)) {
        storeFirst(name, element);
      }
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, name);
    }
    return time instanceof OwnTime own
        && keys.firstDueBy(own.pace.position(), runner::placeOfStep) != null;
  }

  @Override
  public boolean advance() {
    if (time instanceof HostTime host && host.hasStepped()) {
      long now = host.reach();
      for (E key : keys.inOrder()) {
        key.changeAt = now;
        file(key);
      }
    }
    return runDue(time.reach());
  }

  @Override
  public final long deadline() {
    E first = keys.first();
    return first == null ? NO_DEADLINE : time.deadlineOf(first.time());
  }

  @Override
  public final void hold(boolean held) {
    time.hold(held);
  }

  @Override
  public void save(SnapshotWriter out) {
    long now = clocks.now();
    time.save(out);
    keys.save(
        out,
        key -> {
          out.window(key.window, now);
          runner.save(out, key, now, pause.lastAttended(now));
        });
  }

  @Override
  public void load(SnapshotReader in, long age) {
    long now = clocks.now();
    pause.beginAt(now);
    time.load(in);
    keys.load(
        in,
        name -> {
          E key = runner.newKey(name, 0);
          in.window(key.window, now - age);
          runner.load(in, key, now, age);
          return key;
        },
        this::loaded);
  }

  /** A key has been read, and has its id. */
  protected void loaded(E key) {
    file(key);
  }

  @Override
  public final void pause() {
    pause.begin();
    time.hold(true);
  }

  @Override
  public void resume() {
    pause.end();
    time.hold(false);
  }

  private E newKey(K name, Function<K, E> maker) {
    try {
      return keys.identified(maker.apply(name));
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, name);
    }
  }

  /** Returns false if the key has ended instead. */
  private boolean store(E key, T element) {
    boolean lives = true;
    try {
      lives = runner.store(key, element);
      return lives;
    } finally {
      if (lives) {
        file(key);
      } else {
        keys.remove(key);
      }
    }
  }

  /** An element that is refused or ignored leaves no key behind. */
  private void storeFirst(K name, T element) {
    boolean more = true;
    while (more && !keys.hasRoom()) {
      more = runDue(time.reach());
    }
    keys.checkRoom();
    checkRoom(name);
    E key = newKey(name, same -> runner.newKey(name, 0));
    try {
      runner.store(key, element);
    } finally {
      if (key.hasElements) {
        keys.add(key);
        file(key);
      }
    }
  }

  /** Returns whether more may be due. */
  private boolean runDue(long reach) {
    for (int i = 0; i < BATCH; i++) {
      E key = keys.firstDueBy(reach, runner::placeOfStep);
      if (key == null) {
        return false;
      }
      boolean lives = true;
      try {
        lives = runner.runToPlace(key, reach);
      } catch (RuntimeException failure) {
        throw FailedKey.addTo(failure, key.name());
      } finally {
        keys.unfile(key);
        if (lives) {
          file(key);
        } else {
          keys.remove(key);
        }
      }
    }
    return true;
  }

  /** In event time a key that has emptied still knows which of its elements are late. */
  protected final void file(E key) {
    long left = runner.untilStep(key);
    if (left != NEVER) {
      keys.dueBy(key, time.placeOf(key, Stamps.deadline(key.time, left)));
    } else if (runner.matters(key)) {
      keys.unfile(key);
    } else if (time instanceof OwnTime) {
      keys.rest(key, key.anchor());
    } else {
      keys.remove(key);
    }
  }
}
