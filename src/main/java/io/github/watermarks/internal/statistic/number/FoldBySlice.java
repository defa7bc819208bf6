package io.github.watermarks.internal.statistic.number;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.store.FoldedList;
import io.github.watermarks.internal.store.StampedList;
import io.github.watermarks.internal.window.Storage;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Keeps one {@link SlicePartial} for each slice, and no number. */
public final class FoldBySlice<P extends SlicePartial<P>, R> implements Aggregator<R> {

  private final Storage storage;
  private final FoldedList<P, P> slices;
  private final BiFunction<P, P, R> finish;

  /** That of the number added last, which in a period is not its slice's. */
  private long lastStamp;

  /** {@code finish} makes the result from an older and a newer part, and changes neither. */
  public FoldBySlice(Storage storage, PartialFold<P> fold, BiFunction<P, P, R> finish) {
    this.storage = storage;
    this.slices = new FoldedList<>(fold, false);
    this.finish = finish;
  }

  @Override
  public StampedList<P> entries() {
    return slices;
  }

  /** The slice that has the numbers with this stamp, if there are any. */
  public @Nullable P sliceOf(long stamp) {
    return slices.valueAt(storage.entryFor(stamp));
  }

  /** Whether a number with this stamp belongs before the newest slice. */
  public boolean isLate(long stamp) {
    return slices.isLate(storage.entryFor(stamp));
  }

  public P emptyPartial() {
    return slices.fold().empty();
  }

  @Override
  public boolean hasEntryFor(long stamp) {
    return sliceOf(stamp) != null;
  }

  @Override
  public void add(long stamp, double number) {
    lastStamp = stamp;
    P slice = sliceOf(stamp);
    P rest;
    if (slice == null) {
      slice = emptyPartial();
      slice.add(stamp, number);
      rest = slices.add(storage.entryFor(stamp), 0, slice);
    } else {
      slice.add(stamp, number);
      rest = slices.amend(storage.entryFor(stamp));
    }
    if (rest != null) {
      rest.add(stamp, number);
    }
  }

  /** Adds the figures of some numbers to the newest slice. */
  public void addToNewest(P figures) {
    requireNonNull(sliceOf(slices.newestStamp())).addAll(figures);
    P rest = slices.amend(slices.newestStamp());
    if (rest != null) {
      rest.addAll(figures);
    }
  }

  @Override
  public @Nullable R result(long horizon) {
    return slices.size() == 0 ? null : slices.read(0, finish);
  }

  @Override
  public @Nullable SliceBuffer openSlice() {
    if (slices.size() == 0) {
      return null;
    }
    long stamp = storage == Storage.AS_ONE ? lastStamp : slices.newestStamp();
    P figures = emptyPartial();
    return new SliceBuffer() {
      @Override
      public void add(double number) {
        figures.add(stamp, number);
      }

      @Override
      public void drain() {
        addToNewest(figures);
      }
    };
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    SavedEntries.write(out, slices, horizon, (chunk, i) -> chunk.value(i).save(out));
  }

  @Override
  public void load(SavedEntries saved) {
    saved.read(
        true,
        stamp -> {
          storage.requireEntry(saved.in(), stamp);
          P slice = emptyPartial();
          long count = slice.load(saved.in(), stamp);
          slices.add(stamp, 0, slice);
          return count;
        });
  }
}
