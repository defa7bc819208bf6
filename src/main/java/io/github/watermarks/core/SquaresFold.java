package io.github.watermarks.core;

/** The sum of squares. */
final class SquaresFold extends CompensatedSum implements Fold<Double> {

  @Override
  public int width() {
    return SUM_WIDTH;
  }

  @Override
  public Fold<Double> another() {
    return new SquaresFold();
  }

  @Override
  public void clear(double pivot) {
    clearSum();
  }

  @Override
  public void add(double value) {
    addToSum(value * value);
  }

  @Override
  public void save(double[] parts, int offset) {
    saveSum(parts, offset);
  }

  @Override
  public Double combine(double[] parts, int offset) {
    return sumWith(parts, offset);
  }
}
