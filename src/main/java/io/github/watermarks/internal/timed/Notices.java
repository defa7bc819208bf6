package io.github.watermarks.internal.timed;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls that a state owes to users' listeners. Its driver makes them once it holds no lock. */
public final class Notices {
  private @Nullable List<Runnable> owed;

  public <T> void add(List<Consumer<? super T>> listeners, T element) {
    if (owed == null) {
      owed = new ArrayList<>();
    }
    for (Consumer<? super T> listener : listeners) {
      owed.add(() -> listener.accept(element));
    }
  }

  /** Takes out all that are owed, or returns null in the usual case of none. */
  public @Nullable List<Runnable> take() {
    List<Runnable> taken = owed;
    if (taken != null) {
      owed = null;
    }
    return taken;
  }
}
