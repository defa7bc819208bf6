package io.github.watermarks.internal.statistic.quantile;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.SlicePartial;

/** The lowest and highest of some numbers, or NaN: all that quantiles need beside the buckets. */
public final class Range implements SlicePartial<Range> {

  public static final NumberEntries<Range> FOLD = new NumberEntries<>(Range::new, true);

  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  private Range() {}

  public static <R> BucketReader<Range, R> finish(Buckets buckets, Quantiles<R> quantiles) {
    return (older, newer, counts) -> {
      double min = Math.min(older.min, newer.min);
      double max = Math.max(older.max, newer.max);
      return Double.isNaN(min)
          ? quantiles.ofNaN()
          : quantiles.read(
              buckets.ranking(min, max, counts.total(), counts::bucketAt), counts.total());
    };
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

  @Override
  public void save(ContentsWriter out) {
    out.number(min);
    out.number(max);
  }

  @Override
  public long load(ContentsReader in, long stamp) {
    min = in.number();
    max = in.number();
    return 1;
  }
}
