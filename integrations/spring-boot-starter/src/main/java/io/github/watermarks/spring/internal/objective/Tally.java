package io.github.watermarks.spring.internal.objective;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Some requests of an objective.
 *
 * @param bad those that failed or took too long
 * @param cancelled all that a side gave up on
 * @param onlyCancelled those of them that are not bad anyway
 */
record Tally(long count, long bad, long cancelled, long onlyCancelled) {

  static final Tally NONE = new Tally(0, 0, 0, 0);

  Tally plus(Tally other) {
    return new Tally(
        count + other.count,
        bad + other.bad,
        cancelled + other.cancelled,
        onlyCancelled + other.onlyCancelled);
  }

  Tally minus(Tally other) {
    return new Tally(
        count - other.count,
        bad - other.bad,
        cancelled - other.cancelled,
        onlyCancelled - other.onlyCancelled);
  }

  /** That is how a hang looks when callers give up before {@code within}. */
  boolean isMostlyCancelled() {
    return 2 * cancelled > count;
  }

  long allBad() {
    return bad + (isMostlyCancelled() ? onlyCancelled : 0);
  }

  void write(DataOutputStream out) throws IOException {
    for (long figure : new long[] {count, bad, cancelled, onlyCancelled}) {
      out.writeLong(figure);
    }
  }

  static Tally read(ByteBuffer in) {
    return new Tally(in.getLong(), in.getLong(), in.getLong(), in.getLong());
  }
}
