package io.github.watermarks.spring.internal.objective;

/** Hears each time that an objective fires or clears, on the tick's thread. */
@FunctionalInterface
public interface ObjectiveListener {
  void onChange(ObjectiveStatus status);
}
