package io.github.watermarks.internal.statistic.sum;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.SlicePartial;

/**
 * A mean whose weights halve with age. They are relative to the newest number, which weighs 1, so
 * no gap can overflow a weight or leave none.
 */
public final class DecayingMean implements SlicePartial<DecayingMean> {

  /** The natural logarithm of what a weight is multiplied by for each stamp of age. */
  private final double decay;

  /** Whether the numbers of a slice may differ in their stamps, as those of a period do. */
  private final boolean spansTime;

  private long count;
  private long newest;
  private double weight;
  private double mean;

  private DecayingMean(double decay, boolean spansTime) {
    this.decay = decay;
    this.spansTime = spansTime;
  }

  /** The half-life is in stamps. */
  public static NumberEntries<DecayingMean> fold(double halfLife, boolean spansTime) {
    double decay = -Math.log(2) / halfLife;
    return new NumberEntries<>(() -> new DecayingMean(decay, spansTime), true);
  }

  public static Double finish(DecayingMean older, DecayingMean newer) {
    DecayingMean both = new DecayingMean(older.decay, older.spansTime);
    both.addAll(older);
    both.addAll(newer);
    return both.mean;
  }

  @Override
  public void clear() {
    count = 0;
  }

  @Override
  public void add(long stamp, double number) {
    merge(1, stamp, 1, number);
  }

  @Override
  public void addAll(DecayingMean newer) {
    if (newer.count > 0) {
      merge(newer.count, newer.newest, newer.weight, newer.mean);
    }
  }

  @Override
  public void save(ContentsWriter out) {
    out.whole(count);
    out.number(mean);
    if (spansTime) {
      out.whole(newest);
      out.number(weight);
    }
  }

  @Override
  public long load(ContentsReader in, long stamp) {
    count = in.whole(1, NEVER);
    mean = in.number();
    newest = spansTime ? in.whole(0, NEVER) : stamp;
    weight = spansTime ? in.number() : (double) count;
    return count;
  }

  private void merge(long otherCount, long otherNewest, double otherWeight, double otherMean) {
    if (count == 0) {
      newest = otherNewest;
      weight = otherWeight;
      mean = otherMean;
    } else {
      long gap = otherNewest - newest;
      double factor = Math.exp(decay * (double) Math.abs(gap));
      if (gap > 0) {
        weight *= factor;
        newest = otherNewest;
      } else {
        otherWeight *= factor;
      }
      mean = Means.blend(mean, weight, otherMean, otherWeight);
      weight += otherWeight;
    }
    count += otherCount;
  }
}
