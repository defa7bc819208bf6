package io.github.watermarks.bench;

import java.util.SplittableRandom;

/** The shapes of input. A series is far too long for a branch predictor to learn by heart. */
public enum Input {
  RANDOM,
  WALK,
  RISING,
  FALLING,
  FLAT;

  static final int LENGTH = 1 << 20;

  /** Each value has a box of its own, as in a real stream. */
  Double[] generate() {
    SplittableRandom random = new SplittableRandom(42);
    Double[] values = new Double[LENGTH];
    double value = 0;
    for (int i = 0; i < LENGTH; i++) {
      value =
          switch (this) {
            case RANDOM -> 1000 * random.nextDouble();
            case WALK -> value + random.nextGaussian();
            case RISING -> i;
            case FALLING -> LENGTH - i;
            case FLAT -> 7;
          };
      values[i] = value;
    }
    return values;
  }
}
