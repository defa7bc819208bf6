package io.github.watermarks.internal.statistic.sum;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;

/**
 * A sum that carries its rounding errors along, for about twice the precision of a double.
 *
 * <p>Paper: Ogita, Rump and Oishi, "Accurate sum and dot product", 2005 (Sum2).
 */
abstract class CompensatedSum {

  /** The errors are summed plainly. Moving them into the sum this often keeps them small. */
  static final int CARRY_EVERY = 32;

  long count;
  double sum;
  double errors;

  final void setSum(CompensatedSum other) {
    count = other.count;
    sum = other.sum;
    errors = other.errors;
  }

  final void addToSum(double value) {
    double rounded = sum + value;
    errors += roundingError(sum, value, rounded);
    sum = rounded;
  }

  final void carry() {
    // An infinite sum has no rounding error to speak of: it comes out as NaN.
    if (Double.isFinite(errors)) {
      double rounded = sum + errors;
      errors = roundingError(sum, errors, rounded);
      sum = rounded;
    }
  }

  /** This sum plus another. */
  final double sumWith(CompensatedSum other) {
    double rounded = sum + other.sum;
    double correction = roundingError(sum, other.sum, rounded) + errors + other.errors;
    return Double.isFinite(correction) ? rounded + correction : rounded;
  }

  final void saveSum(ContentsWriter out) {
    out.whole(count);
    out.number(sum);
    out.number(errors);
  }

  final void loadSum(ContentsReader in) {
    count = in.whole(1, NEVER);
    sum = in.number();
    errors = in.number();
  }

  /** Exactly {@code a + b - rounded}. */
  static double roundingError(double a, double b, double rounded) {
    double partOfB = rounded - a;
    return (a - (rounded - partOfB)) + (b - partOfB);
  }
}
