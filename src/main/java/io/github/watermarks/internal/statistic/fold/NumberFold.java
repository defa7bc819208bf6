package io.github.watermarks.internal.statistic.fold;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.FoldedList;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Folds one number of each element. It keeps no element. */
public abstract class NumberFold<T, P extends SlicePartial<P>, R> extends Fold<T, P, R> {
  private final ToDoubleFunction<? super T> valueOf;

  /** That of the element last taken. */
  protected double number;

  /** That of the number added last, which in a period is not its slice's. */
  private long lastStamp;

  protected NumberFold(
      WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, NumberEntries<P> fold) {
    this(window, window.storage(fold.commutes()), valueOf, fold);
  }

  private NumberFold(
      WindowSpec<?> window,
      Storage storage,
      ToDoubleFunction<? super T> valueOf,
      NumberEntries<P> fold) {
    super(
        window,
        storage,
        storage == Storage.BY_ELEMENT
            ? new FoldedList<>(fold, true)
            : new FoldedList<>(fold.ofSlices, false));
    this.valueOf = valueOf;
  }

  /** A fold whose result needs nothing but the two parts. */
  public static <T, P extends SlicePartial<P>, R> NumberFold<T, P, R> of(
      WindowSpec<?> window,
      ToDoubleFunction<? super T> valueOf,
      NumberEntries<P> fold,
      BiFunction<P, P, R> finish) {
    return new NumberFold<>(window, valueOf, fold) {
      @Override
      public R apply(P older, P newer) {
        return finish.apply(older, newer);
      }
    };
  }

  @Override
  protected final boolean take(T element, long horizon) {
    number = window.numberOf(element, valueOf);
    return !window.skips(number);
  }

  @Override
  final @Nullable P addEntry(long stamp) {
    return entries.add(stamp, number, null);
  }

  @Override
  final void addTo(P partial, long stamp) {
    partial.add(stamp, number);
  }

  @Override
  final void addToSlice(P slice, long stamp) {
    lastStamp = stamp;
    slice.add(stamp, number);
  }

  @Override
  final void saveEntry(ContentsWriter out, Chunk<Object> chunk, int index) {
    out.number(chunk.number(index));
  }

  @Override
  final void takeSaved(ContentsReader in, long stamp) {
    number = in.number();
  }

  @Override
  protected final void saveSlice(ContentsWriter out, long stamp, P slice) {
    slice.save(out);
  }

  @Override
  protected final long loadSlice(ContentsReader in, long stamp, P slice) {
    return slice.load(in, stamp);
  }

  @Override
  public final @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return newestSlice() == null ? null : newBuffer(deadline);
  }

  protected SliceBuffer newBuffer(long deadline) {
    return new SliceBuffer(deadline);
  }

  /** Gathers numbers for the newest slice, and touches nothing else until it is drained. */
  protected class SliceBuffer implements WriteBuffer<T> {
    private final long deadline;
    protected final long stamp = storage == Storage.AS_ONE ? lastStamp : entries.newestStamp();
    private final P gathered = entries.fold().empty();
    private double prepared;

    protected SliceBuffer(long deadline) {
      this.deadline = deadline;
    }

    protected void gather(double value) {
      gathered.add(stamp, value);
    }

    @Override
    public long deadline() {
      return deadline;
    }

    @Override
    public boolean prepare(T element) {
      prepared = window.numberOf(element, valueOf);
      return true;
    }

    @Override
    public void commit(T element, long now) {
      if (!window.skips(prepared)) {
        gather(prepared);
      }
    }

    @Override
    public void drain() {
      requireNonNull(newestSlice()).addAll(gathered);
      P rest = entries.amend(entries.newestStamp());
      if (rest != null) {
        rest.addAll(gathered);
      }
    }
  }
}
