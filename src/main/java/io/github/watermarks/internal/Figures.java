package io.github.watermarks.internal;

/** The figures of a summary that follow from the others. */
public final class Figures {
  private Figures() {}

  /** Rounding can leave a mean just outside, which would show in a constant window. */
  public static double meanWithin(double mean, double min, double max) {
    return mean > min && mean < max ? mean : Math.min(Math.max(mean, min), max);
  }

  public static double midrange(double min, double max) {
    double middle = (min + max) / 2;
    return Double.isFinite(middle) ? middle : min / 2 + max / 2;
  }
}
