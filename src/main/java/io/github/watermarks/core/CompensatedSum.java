package io.github.watermarks.core;

/**
 * A sum that carries its rounding errors along, for about twice the precision of a double.
 *
 * <p>Folds extend it, since the JIT of Java 17 keeps one object in registers but not two nested.
 *
 * <p>Paper: Ogita, Rump and Oishi, "Accurate sum and dot product", 2005 (Sum2).
 */
abstract class CompensatedSum {

  /** How many doubles {@link #saveSum} writes. */
  static final int SUM_WIDTH = 2;

  /** The errors are summed plainly. Moving them into the sum this often keeps them small. */
  private static final int CARRY_EVERY = 32;

  private double sum;
  private double errors;
  private int additions;

  final void clearSum() {
    sum = 0;
    errors = 0;
    additions = 0;
  }

  final void addToSum(double value) {
    double rounded = sum + value;
    errors += roundingError(sum, value, rounded);
    sum = rounded;
    if ((++additions & (CARRY_EVERY - 1)) == 0 && Double.isFinite(errors)) {
      rounded = sum + errors;
      errors = roundingError(sum, errors, rounded);
      sum = rounded;
    }
  }

  final void saveSum(double[] parts, int offset) {
    parts[offset] = sum;
    parts[offset + 1] = errors;
  }

  /** This sum plus a saved one. */
  final double sumWith(double[] parts, int offset) {
    double rounded = sum + parts[offset];
    double correction = roundingError(sum, parts[offset], rounded) + errors + parts[offset + 1];
    // An infinite sum has no rounding error to speak of: it comes out as NaN.
    return Double.isFinite(correction) ? rounded + correction : rounded;
  }

  /** Exactly {@code a + b - rounded}. */
  private static double roundingError(double a, double b, double rounded) {
    double partOfB = rounded - a;
    return (a - (rounded - partOfB)) + (b - partOfB);
  }
}
