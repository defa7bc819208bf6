package io.github.watermarks.reactor;

import java.time.Instant;
import reactor.core.publisher.Flux;

/** An element that can be told to fail whatever reads it. */
record Reading(int value, boolean poisoned) {

  static Reading of(int value) {
    return new Reading(value, false);
  }

  static Reading poison(int value) {
    return new Reading(value, true);
  }

  /** Rising, so that each element gives a result, and a new one, with every operator. */
  static Flux<Reading> rising(int count) {
    return Flux.range(1, count).map(Reading::of);
  }

  double read() {
    if (poisoned) {
      throw new IllegalStateException("poison");
    }
    return value;
  }

  Instant time() {
    return Instant.ofEpochSecond(value);
  }
}
