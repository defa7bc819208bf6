package io.github.watermarks.spring.internal.series;

/** How a request ended. Files and replies hold the names, so those must not change. */
public enum Outcome {
  SUCCESS,
  /** A status from 400 to 499, which is no error of the service. */
  CLIENT_ERROR,
  ERROR,
  /** A side gave up, by a timeout or by leaving. */
  CANCELLED
}
