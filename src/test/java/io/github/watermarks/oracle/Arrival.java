package io.github.watermarks.oracle;

/**
 * An element and its circumstances. Times are in ticks.
 *
 * @param value a box of its own, so that a test can tell equal elements apart
 * @param pause the time since the arrival before
 * @param lateness how far its timestamp is behind the clock
 */
record Arrival(Double value, int pause, int lateness) {}
