package io.github.watermarks.core;

/** The sum of squares. */
final class SquaresFold implements Fold<Double> {

  private final CompensatedSum squares = new CompensatedSum();

  @Override
  public int width() {
    return CompensatedSum.WIDTH;
  }

  @Override
  public void clear(double pivot) {
    squares.clear();
  }

  @Override
  public void add(double value) {
    squares.add(value * value);
  }

  @Override
  public void save(double[] parts, int offset) {
    squares.save(parts, offset);
  }

  @Override
  public Double combine(double[] parts, int offset) {
    return squares.plus(parts, offset);
  }
}
