package io.github.watermarks.internal.statistic.sum;

/** Blends means rather than adding weighted sums, which could overflow. */
final class Means {

  private Means() {}

  /** The weighted mean of two, never outside them. One that is not finite wins at any weight. */
  static double blend(double a, double weightOfA, double b, double weightOfB) {
    double perWeight = 1 / (weightOfA + weightOfB);
    double mean = a * (weightOfA * perWeight) + b * (weightOfB * perWeight);
    // The product has the sign of "strictly between", without a branch on which is the lower.
    return (mean - a) * (b - mean) > 0 ? mean : confine(mean, a, b);
  }

  private static double confine(double mean, double a, double b) {
    if (!Double.isFinite(a) || !Double.isFinite(b)) {
      return a + b;
    }
    return Math.min(Math.max(mean, Math.min(a, b)), Math.max(a, b));
  }
}
