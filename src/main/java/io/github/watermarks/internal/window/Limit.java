package io.github.watermarks.internal.window;

import java.util.function.Supplier;

/** An upper bound on memory, with the error to throw past it. */
public record Limit(int max, Supplier<RuntimeException> exceeded) {

  public void check(long wanted) {
    if (wanted > max) {
      throw exceeded.get();
    }
  }
}
