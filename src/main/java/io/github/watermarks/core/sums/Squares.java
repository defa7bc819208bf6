package io.github.watermarks.core.sums;

import io.github.watermarks.core.numbers.PartialFold;
import io.github.watermarks.core.numbers.SlicePartial;
import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import java.util.List;
import java.util.function.IntToLongFunction;

/** The sum of squares. */
public final class Squares extends CompensatedSum implements SlicePartial<Squares> {

  public static final PartialFold<Squares> FOLD = new PartialFold<>(Squares::new, true);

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
  public void foldSuffixes(
      IntToLongFunction stamps, double[] numbers, int end, int count, List<Squares> suffixes) {
    Squares running = new Squares();
    running.setSum(this);
    for (int k = 1; k <= count; k++) {
      running.add(0, numbers[end - k]);
      suffixes.get(k).setSum(running);
    }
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
  public void load(ContentsReader in, long stamp) {
    loadSum(in);
  }
}
