package io.github.watermarks.calls;

import io.github.watermarks.internal.scheduler.Watchdog;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The calls that need their timer in order to end. A scheduler that is disposed drops it, and tells
 * nobody.
 */
final class OpenCalls implements Watchdog.Client {

  private final Set<Call<?>> calls = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean isWatched = new AtomicBoolean();

  void add(Call<?> call) {
    calls.add(call);
    if (!isWatched.get() && isWatched.compareAndSet(false, true)) {
      Watchdog.add(this);
    }
  }

  void remove(Call<?> call) {
    calls.remove(call);
  }

  @Override
  public boolean hasLostItsScheduler() {
    return calls.stream().anyMatch(Call::hasLostItsTimer);
  }

  @Override
  public void onSchedulerDisposed() {
    calls.forEach(Call::renewLostTimer);
  }
}
