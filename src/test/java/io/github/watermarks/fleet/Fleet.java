package io.github.watermarks.fleet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;

/**
 * Two hours of seeded devices, of which some have a fault. A device is hot for ten minutes an hour.
 */
final class Fleet {
  static final Instant START = Instant.parse("2024-05-01T00:00:00Z");
  static final long MILLIS = 7_200_000;

  enum Kind {
    STEADY,
    SPARSE,
    JOINS,
    DIES,
    JITTERS,
    FAST,
    SLOW,
    IN_1970,
    SET_AHEAD,
    SET_BACK,
    WRONG_UNIT,
    BACKLOG,
    BRINGS_HISTORY,
    BATCHES;

    boolean isHealthy() {
      return EnumSet.range(STEADY, DIES).contains(this);
    }
  }

  private record Sent(long arrival, Reading reading) {}

  final List<Kind> kinds = new ArrayList<>();
  private final List<Sent> sent = new ArrayList<>();

  /** The first device is always steady. */
  Fleet(long seed, int devices, double faulty) {
    Random random = new Random(seed);
    for (int device = 0; device < devices; device++) {
      int kind =
          random.nextDouble() < faulty
              ? 4 + random.nextInt(10)
              : Math.max(0, random.nextInt(7) - 3);
      kinds.add(device == 0 ? Kind.STEADY : Kind.values()[kind]);
      play(device, kinds.get(device), random);
    }
    sent.sort(Comparator.comparingLong(Sent::arrival));
  }

  /** In the order of their arrival. */
  List<Reading> readings() {
    return sent.stream().map(Sent::reading).toList();
  }

  boolean isHealthy(int device) {
    return kinds.get(device).isHealthy();
  }

  private void play(int device, Kind kind, Random random) {
    long step =
        kind == Kind.SPARSE
            ? random.nextLong(120_000, 900_000)
            : kind == Kind.JITTERS ? 2000 : random.nextLong(5000, 40_000);
    long moment = random.nextLong(600_000, MILLIS - 1_800_000);
    long length = random.nextLong(60_000, 1_200_000);
    long error =
        random.nextBoolean()
            ? random.nextLong(5000, 600_000)
            : random.nextLong(600_000, 36_000_000);
    long hot = random.nextLong(3_000_000);
    long from = kind == Kind.JOINS ? moment : kind == Kind.BRINGS_HISTORY ? -MILLIS : 0;
    for (long real = from + random.nextLong(step);
        real < (kind == Kind.DIES ? moment : MILLIS);
        real += step) {
      boolean isAfter = real >= moment;
      long arrival =
          switch (kind) {
            case BACKLOG -> isAfter && real < moment + length ? moment + length : real;
            case BRINGS_HISTORY -> Math.max(real, moment);
            case BATCHES -> (real / 300_000 + 1) * 300_000 + moment % 300_000;
            default -> real + random.nextInt(kind == Kind.JITTERS ? 6000 : 3000);
          };
      Instant time = START.plusMillis(real);
      Instant stamped =
          switch (kind) {
            case FAST -> time.plusMillis(error);
            case SLOW -> time.minusMillis(error);
            case IN_1970 -> isAfter ? time : Instant.ofEpochMilli(real);
            case SET_AHEAD -> isAfter && real < moment + length ? time.plusMillis(error) : time;
            case SET_BACK -> isAfter ? time.minusMillis(error) : time;
            case WRONG_UNIT ->
                isAfter && real < moment + step ? Instant.ofEpochSecond(time.toEpochMilli()) : time;
            default -> time;
          };
      double value = Math.floorMod(real - hot, 3_600_000) < 600_000 ? 90 : 60;
      sent.add(new Sent(arrival, new Reading(sent.size(), device, stamped, value)));
    }
  }
}
