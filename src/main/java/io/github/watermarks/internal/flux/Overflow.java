package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.window.Limit;
import reactor.core.Exceptions;

/** Limits whose errors are Reactor's own kind of overflow. */
public final class Overflow {
  private Overflow() {}

  public static Limit past(int max, String message) {
    return new Limit(max, () -> Exceptions.failWithOverflow(message));
  }
}
