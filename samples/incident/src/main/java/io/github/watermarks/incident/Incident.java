package io.github.watermarks.incident;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** While it lasts, a fifth of the orders on one instance take 900 ms longer. */
final class Incident {
  static final String INSTANCE = "shop-2";

  private volatile boolean underWay;

  boolean isUnderWay() {
    return underWay;
  }

  void set(boolean on) {
    underWay = on;
  }

  Duration delayOn(String instanceName) {
    boolean hits =
        underWay && instanceName.equals(INSTANCE) && ThreadLocalRandom.current().nextInt(5) == 0;
    return Duration.ofMillis(hits ? 900 : 0);
  }
}
