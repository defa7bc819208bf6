package io.github.watermarks.internal.statistic.quantile;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.fold.SlicePartial;
import org.jspecify.annotations.Nullable;

/**
 * The exact figures of a slice, with its bucket counts. Only the figures are folded: the counts are
 * whole, so {@link BucketsBySlice} can subtract them.
 */
final class BucketedSlice<P extends SlicePartial<P>> implements SlicePartial<BucketedSlice<P>> {

  final P figures;
  private final Buckets buckets;
  private @Nullable PackedCounts counts;

  BucketedSlice(P figures, Buckets buckets) {
    this.figures = figures;
    this.buckets = buckets;
  }

  PackedCounts counts() {
    if (counts == null) {
      counts = new PackedCounts();
    }
    return counts;
  }

  @Override
  public void clear() {
    figures.clear();
  }

  @Override
  public void add(long stamp, double number) {
    figures.add(stamp, number);
  }

  @Override
  public void addAll(BucketedSlice<P> newer) {
    figures.addAll(newer.figures);
  }

  @Override
  public void save(ContentsWriter out) {
    figures.save(out);
    Histogram histogram = new Histogram();
    counts().forEach(histogram::add);
    BucketCounts.of(buckets, histogram).write(out);
  }

  @Override
  public long load(ContentsReader in, long stamp) {
    long known = figures.load(in, stamp);
    BucketCounts saved = BucketCounts.read(in, buckets);
    in.require(known <= saved.total(), "a bucket for each number");
    saved.forEach(counts()::add);
    return saved.total();
  }
}
