package io.github.watermarks.core.ranks.approximate;

import io.github.watermarks.core.numbers.Partial;
import io.github.watermarks.core.numbers.PartialFold;
import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import org.jspecify.annotations.Nullable;

/** The lowest and highest of some numbers, or NaN. That of a slice also keeps its bucket counts. */
final class Range implements Partial<Range> {

  static final PartialFold<Range> FOLD = new PartialFold<>(Range::new, true);

  double min = Double.POSITIVE_INFINITY;
  double max = Double.NEGATIVE_INFINITY;
  private @Nullable PackedCounts counts;

  PackedCounts counts() {
    if (counts == null) {
      counts = new PackedCounts();
    }
    return counts;
  }

  @Override
  public void clear() {
    min = Double.POSITIVE_INFINITY;
    max = Double.NEGATIVE_INFINITY;
  }

  @Override
  public void add(long stamp, double number) {
    if (!(number > min && number < max)) {
      min = Math.min(min, number);
      max = Math.max(max, number);
    }
  }

  @Override
  public void addAll(Range newer) {
    min = Math.min(min, newer.min);
    max = Math.max(max, newer.max);
  }

  /** Writes a slice, with each of its buckets once and in order. */
  void save(ContentsWriter out) {
    out.number(min);
    out.number(max);
    Histogram histogram = new Histogram();
    counts().forEach(histogram::add);
    out.whole(histogram.total());
    int[] previous = {0};
    histogram.forEach(
        (bucket, count) -> {
          out.signed((long) bucket - previous[0]);
          out.whole(count);
          previous[0] = bucket;
        });
  }

  /** Reads a slice of no more than {@code room} numbers, and returns how many it has. */
  long load(ContentsReader in, Buckets buckets, long room) {
    min = in.number();
    max = in.number();
    long total = in.whole(1, room);
    int bucket = 0;
    for (long left = total; left > 0; ) {
      bucket +=
          (int) in.signed(left == total ? buckets.lowest() : 1, (long) buckets.ofNaN() - bucket);
      long count = in.whole(1, left);
      counts().add(bucket, count);
      left -= count;
    }
    return total;
  }
}
