package io.github.watermarks.internal.statistic.quantile;

import io.github.watermarks.internal.store.Varints;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The counts of a slice that is no longer the newest, at two or three bytes a bucket. It is a log
 * of varints, each a bucket's distance from the one before and then a count, so late numbers are
 * cheap to add. It is rewritten in order whenever it has doubled.
 */
final class PackedCounts {

  private static final int LONGEST_PAIR = 20;
  private static final int SHORT_LOG = 64;

  private byte[] log = {};
  private int length;
  private int lengthWhenTidy;
  private int lastBucket;

  void add(int bucket, long count) {
    append(bucket, count);
    if (length > 2 * lengthWhenTidy + SHORT_LOG) {
      addAll(new Histogram());
    }
  }

  /** Takes all counts out of a histogram. */
  void addAll(Histogram counts) {
    forEach(counts::add);
    length = 0;
    lastBucket = 0;
    counts.drain(this::append);
    log = Arrays.copyOf(log, length);
    lengthWhenTidy = length;
  }

  /** A bucket may be visited more than once. */
  void forEach(Histogram.Visitor visitor) {
    ByteBuffer bytes = ByteBuffer.wrap(log, 0, length);
    int bucket = 0;
    while (bytes.hasRemaining()) {
      bucket += (int) Varints.toSigned(Varints.get(bytes));
      visitor.visit(bucket, Varints.get(bytes));
    }
  }

  private void append(int bucket, long count) {
    if (log.length - length < LONGEST_PAIR) {
      log = Arrays.copyOf(log, length + length / 2 + LONGEST_PAIR);
    }
    length = Varints.put(log, length, Varints.fromSigned((long) bucket - lastBucket));
    length = Varints.put(log, length, count);
    lastBucket = bucket;
  }
}
