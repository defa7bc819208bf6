package io.github.watermarks.sensors;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Makes up what a fleet sends in 25 hours, and knows when its sensors were really hot. */
final class Fleet {
  static final int SENSORS = 100;
  static final Duration DAY = Duration.ofDays(1);
  static final Duration LIVE = ofHours(1);

  /** This sensor is hot in the middle of the live hour. */
  static final String HOT_WHEN_LIVE = nameOf(0);

  private static final Duration EVERY = ofSeconds(20);
  private static final Duration HOT_FOR = ofMinutes(15);

  /** A reading, and when it reached the service. */
  record Arrival(Instant at, Reading reading) {}

  /** A sensor was hot for a quarter of an hour, by its own clock. */
  record Heat(String sensor, Instant from, Instant until) {}

  private enum Fault {
    NONE,
    THREE_HOURS_FAST,
    IN_1970,
    ONE_WRONG_UNIT,
    UPLOADS_IN_BATCHES
  }

  final Instant start;
  private final Random random;
  private final List<Arrival> arrivals = new ArrayList<>();
  private final List<Heat> heats = new ArrayList<>();

  Fleet(Instant start, long seed) {
    this.start = start;
    this.random = new Random(seed);
    for (int i = 0; i < SENSORS; i++) {
      Fault fault = i % 20 < Fault.values().length ? Fault.values()[i % 20] : Fault.NONE;
      Duration hotAfter = i == 0 ? DAY.plusMinutes(20) : ofMinutes(30 + random.nextInt(22 * 60));
      addSensor(nameOf(i), fault, i % 3 == 0 ? start.plus(hotAfter) : null);
    }
    arrivals.sort(Comparator.comparing(Arrival::at));
  }

  List<Arrival> arrivals() {
    return arrivals;
  }

  List<Heat> heats() {
    return heats;
  }

  private static String nameOf(int number) {
    return "sensor-" + number;
  }

  private void addSensor(String name, Fault fault, @Nullable Instant hotFrom) {
    Duration offset =
        switch (fault) {
          case THREE_HOURS_FAST -> ofHours(3);
          case IN_1970 -> Duration.between(start, Instant.EPOCH);
          default -> Duration.ZERO;
        };
    if (hotFrom != null) {
      heats.add(new Heat(name, hotFrom.plus(offset), hotFrom.plus(offset).plus(HOT_FOR)));
    }
    Instant first = start.plusMillis(random.nextLong(EVERY.toMillis()));
    for (int n = 0; n < DAY.plus(LIVE).dividedBy(EVERY); n++) {
      Instant now = first.plus(EVERY.multipliedBy(n));
      boolean isHot =
          hotFrom != null && now.isAfter(hotFrom) && now.isBefore(hotFrom.plus(HOT_FOR));
      // A lone spike is no heat.
      double value = (n % 700 == 699 ? 150 : isHot ? 92 : 60) + random.nextGaussian();
      Instant stamp =
          fault == Fault.ONE_WRONG_UNIT && n == 10
              ? Instant.ofEpochSecond(now.toEpochMilli())
              : now.plus(offset);
      Instant sent =
          fault == Fault.UPLOADS_IN_BATCHES
              ? first.plus(EVERY.multipliedBy(n - n % 90 + 89L)).plusMillis(n % 90)
              : now.plusMillis(random.nextInt(3000));
      arrivals.add(new Arrival(sent, new Reading(name, stamp, value)));
    }
  }
}
