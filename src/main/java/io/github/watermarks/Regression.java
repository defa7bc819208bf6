package io.github.watermarks;

/**
 * The least-squares line {@code y = intercept + slope * x} through the points of a window.
 *
 * @param count how many points there are, which is at least two
 * @param slope how much y grows for each unit of x; 0 for a constant y
 * @param intercept the line's y where x is 0
 * @param correlation Pearson's, from -1 to 1; NaN for a constant y
 * @param covariance the sample covariance of x and y
 * @since 0.4.0
 */
public record Regression(
    long count, double slope, double intercept, double correlation, double covariance) {}
