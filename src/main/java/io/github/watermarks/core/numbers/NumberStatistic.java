package io.github.watermarks.core.numbers;

import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.window.ListedStatistic;
import io.github.watermarks.core.window.SavedEntries;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.ToDoubleFunction;

/** A statistic that reads one number from each element, and keeps no element. */
public abstract class NumberStatistic<T, R, V> extends ListedStatistic<T, R, V> {

  private final ToDoubleFunction<? super T> valueOf;
  private double prepared;

  protected NumberStatistic(WindowSpec<?> window, ToDoubleFunction<? super T> valueOf) {
    super(window);
    this.valueOf = valueOf;
  }

  /** Adds a number, after whatever it pushed out has left. */
  protected abstract void add(long stamp, double number);

  /** Whether an entry stands for a slice. */
  protected boolean keepsSlices() {
    return window.isSliced();
  }

  /** The number of the element last prepared. */
  protected final double prepared() {
    return prepared;
  }

  @Override
  public final boolean prepare(T element, long stamp, long horizon) {
    prepared = valueOf.applyAsDouble(element);
    if (isSkipped(prepared)) {
      return false;
    }
    checkRoom(stamp, horizon, keepsSlices());
    return true;
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    expire(horizon);
    add(stamp, prepared);
    return false;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    SavedEntries.write(out, entries(), horizon, (chunk, i) -> out.number(chunk.number(i)));
  }

  /** Reads what {@link #save} wrote. */
  protected final void loadNumbers(SavedEntries saved, StampedNumberConsumer consumer) {
    saved.read(
        false,
        stamp -> {
          consumer.accept(stamp, saved.in().number());
          return 1;
        });
  }

  private boolean isSkipped(double number) {
    return Double.isNaN(number) && window.skipsNaN();
  }

  /** Takes a number and its stamp. */
  @FunctionalInterface
  protected interface StampedNumberConsumer {
    void accept(long stamp, double number);
  }

  /** A tally of numbers for the newest slice. */
  protected abstract class SliceTally implements Tally<T> {

    /** A copy, since with many keys the statistic itself is in no cache. */
    private final ToDoubleFunction<? super T> tallied = valueOf;

    private long sliceStamp;
    private double number;

    protected SliceTally() {}

    protected abstract void tally(long stamp, double number);

    protected final long sliceStamp() {
      return sliceStamp;
    }

    @Override
    public final boolean open() {
      if (entries().size() == 0) {
        return false;
      }
      sliceStamp = entries().newestStamp();
      return true;
    }

    @Override
    public final boolean prepare(T element) {
      number = tallied.applyAsDouble(element);
      return true;
    }

    @Override
    public final void commit(T element, long now) {
      if (!isSkipped(number)) {
        tally(sliceStamp, number);
      }
    }
  }
}
