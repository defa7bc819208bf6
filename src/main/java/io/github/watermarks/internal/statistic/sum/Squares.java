package io.github.watermarks.internal.statistic.sum;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.SlicePartial;

/** The sum of squares. */
public final class Squares extends CompensatedSum implements SlicePartial<Squares> {

  public static final NumberEntries<Squares> FOLD = new NumberEntries<>(Squares::new, true);

  private Squares() {}

  public static Double finish(Squares older, Squares newer) {
    return older.sumWith(newer);
  }

  @Override
  public void clear() {
    count = 0;
    sum = 0;
    errors = 0;
  }

  @Override
  public void add(long stamp, double number) {
    addToSum(number * number);
    if (++count % CARRY_EVERY == 0) {
      carry();
    }
  }

  @Override
  public void setToPrepended(long stamp, double number, Squares newer) {
    setSum(newer);
    add(stamp, number);
  }

  @Override
  public void addAll(Squares newer) {
    count += newer.count;
    addToSum(newer.sum);
    errors += newer.errors;
  }

  @Override
  public void save(ContentsWriter out) {
    saveSum(out);
  }

  @Override
  public long load(ContentsReader in, long stamp) {
    loadSum(in);
    return count;
  }
}
