package io.github.watermarks.oracle;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** Seeded input, made of runs that each stress something else. */
final class Series {

  private static final double[] ODD = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0.0, -0.0, 1
  };

  private Series() {}

  /** Runs are up to {@code reach} long, and elements up to about as many ticks late. */
  static List<Arrival> generate(Random random, int length, int reach) {
    boolean finite = random.nextBoolean();
    List<Arrival> arrivals = new ArrayList<>();
    while (arrivals.size() < length) {
      IntToDoubleFunction shape = shape(random, finite);
      int pace = random.nextInt(3);
      int disorder = random.nextBoolean() ? 0 : random.nextInt(reach + 2);
      // As from two partitions, of which one lags.
      boolean alternates = random.nextInt(3) == 0;
      int silence = random.nextInt(8) == 0 ? random.nextInt(2 * reach) : 0;
      int run = 1 + random.nextInt(reach + 2);
      for (int i = 0; i < run; i++) {
        int pause = i == 0 ? silence : random.nextInt(pace + 1);
        arrivals.add(
            new Arrival(
                shape.applyAsDouble(i),
                pause,
                alternates ? i % 2 * disorder : random.nextInt(disorder + 1)));
      }
    }
    return arrivals;
  }

  private static IntToDoubleFunction shape(Random random, boolean finite) {
    double level = random.nextInt(21) - 10;
    return switch (random.nextInt(finite ? 7 : 8)) {
      case 0 -> i -> level + i / 4.0;
      case 1 -> i -> level - i / 4.0;
      case 2 -> i -> level / 10;
      case 3 -> i -> random.nextGaussian();
      case 4 -> i -> random.nextInt(3) * (random.nextBoolean() ? 1.0 : -1.0);
      case 5 -> i -> 1e9 + random.nextDouble() / 1000;
      case 6 -> i -> random.nextInt(5) > 0 ? level : level * Math.pow(10, random.nextInt(80) - 40);
      default -> i -> random.nextBoolean() ? level : ODD[random.nextInt(ODD.length)];
    };
  }
}
