package io.github.watermarks.kafka.internal.task;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * The state of each running task, by the context that all its processors share. A supplier that is
 * used on two streams has two processors on one store, and they must not each have a cache.
 */
public final class RunningTasks<S> {

  private final Map<ProcessingContext, AtomicReference<S>> tasks = new ConcurrentHashMap<>();

  /**
   * A revived task can reuse its processors, whose state may be ahead of the store. So the last to
   * start replaces it.
   */
  public Supplier<S> start(ProcessingContext context, S state) {
    AtomicReference<S> shared = tasks.computeIfAbsent(context, same -> new AtomicReference<>());
    shared.set(state);
    return () -> requireNonNull(shared.get());
  }

  public void stop(ProcessingContext context) {
    AtomicReference<S> shared = tasks.remove(context);
    if (shared != null) {
      shared.set(null);
    }
  }

  public int count() {
    return tasks.size();
  }
}
