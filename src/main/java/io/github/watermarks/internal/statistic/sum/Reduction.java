package io.github.watermarks.internal.statistic.sum;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.sum.ReducerFold.Reduced;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.FoldedList;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The user's own associative function over any window.
 *
 * <p>{@link #prepare} reduces the window as it will be, so an element that makes the reducer throw
 * is refused. If it throws without that element too, the cause is in the window: the element is
 * taken, since it may have to push the cause out, and readings fail until that has left.
 */
public final class Reduction<T, A> implements StatisticState<T, A> {

  private final WindowSpec<?> window;
  private final Storage storage;

  private final Function<? super T, ? extends A> mapper;
  private final ReducerFold<A> fold;
  private final FoldedList<A, Reduced<A>> entries;
  private @Nullable A result;

  // What prepare leaves for commit. The last two are null where they are not known.
  private @Nullable A nextEntry;
  private @Nullable A nextRest;
  private @Nullable A nextResult;

  /** The partial that {@link #nextRest} is for. A reading before the commit may replace it. */
  private @Nullable Reduced<A> preparedRest;

  /** The mapped element, from when the reducer is tried until it has worked. */
  private @Nullable A onTrial;

  public Reduction(
      WindowSpec<?> window, Function<? super T, ? extends A> mapper, ReducerFold<A> fold) {
    this.window = window;
    this.storage = window.storage(fold.commutes());
    this.mapper = mapper;
    this.fold = fold;
    this.entries = new FoldedList<>(fold, false);
  }

  @Override
  public boolean prepare(T element, long elementStamp, long horizon) {
    onTrial = null;
    if (window.skips(element)) {
      return false;
    }
    A value = requireNonNull(mapper.apply(element), "the mapper returned null");
    if (window.skips(value)) {
      return false;
    }
    long stamp = storage.entryFor(elementStamp);
    A slice = sliceAt(stamp);
    if (slice == null && !window.hasRoom(entries, horizon)) {
      window.limit().check(entries.size() + 1L);
    }
    nextEntry = fold.reduce(slice, value);
    nextRest = null;
    nextResult = null;
    onTrial = value;
    int expired = entries.countUpTo(horizon);
    try {
      nextResult =
          expired < entries.size() && entries.isLate(stamp)
              ? reduceWithLate(value, stamp, horizon)
              : entries.read(expired, (older, newer) -> reduceWithNewest(older, newer, value));
    } catch (RuntimeException failure) {
      if (reducesWithout(expired)) {
        throw failure;
      }
    }
    onTrial = null;
    return true;
  }

  @Override
  public boolean commit(T element, long elementStamp, long horizon) {
    expire(horizon);
    long stamp = storage.entryFor(elementStamp);
    A entry = requireNonNull(nextEntry);
    Reduced<A> rest;
    if (sliceAt(stamp) != null) {
      Chunk<A> chunk = entries.seek(stamp);
      chunk.setValue(chunk.indexAfter(stamp) - 1, entry);
      rest = entries.amend(stamp);
    } else {
      rest = entries.add(stamp, 0, entry);
    }
    if (rest != null && (nextResult == null || rest != preparedRest)) {
      entries.forgetSuffixes();
    } else if (rest != null) {
      rest.value = nextRest;
    }
    result = nextResult;
    preparedRest = null;
    return false;
  }

  @Override
  public void expire(long horizon) {
    int count = entries.countUpTo(horizon);
    if (count > 0) {
      entries.removeOldest(count);
      result = null;
    }
  }

  @Override
  public long oldestAfter(long horizon) {
    return entries.oldestAfter(horizon);
  }

  @Override
  public long newestAfter(long horizon) {
    return entries.newestAfter(horizon);
  }

  @Override
  public A copy(A reduced, UnaryOperator<Object> copier) {
    return StatisticState.copyOf(reduced, copier);
  }

  @Override
  public @Nullable A result(long horizon) {
    if (result == null) {
      result = reduceAllBut(0);
    }
    return result;
  }

  @Override
  public boolean comparesWithItself(T element) {
    try {
      return fold.reduce(onTrial, onTrial) != null;
    } catch (RuntimeException failure) {
      return false;
    }
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    SavedEntries.write(out, entries, horizon, (chunk, i) -> out.object(chunk.value(i)));
  }

  @Override
  public void load(SavedEntries saved) {
    saved.read(
        storage != Storage.BY_ELEMENT,
        stamp -> {
          storage.requireEntry(saved.in(), stamp);
          entries.add(stamp, 0, saved.in().<A>typedObject());
          return 1;
        });
    expire(saved.horizon());
    window.limit().check(entries.size());
  }

  /** The reduction that an element with this stamp joins, if it makes no entry of its own. */
  private @Nullable A sliceAt(long stamp) {
    return storage == Storage.BY_ELEMENT ? null : entries.valueAt(stamp);
  }

  private A reduceWithNewest(Reduced<A> older, Reduced<A> newer, A value) {
    preparedRest = newer;
    nextRest = fold.reduce(newer.value, value);
    return requireNonNull(fold.reduce(older.value, nextRest));
  }

  private @Nullable A reduceWithLate(A value, long stamp, long horizon) {
    A upToIt = fold.reduce(entries.foldRange(horizon, stamp).value, value);
    return fold.reduce(upToIt, entries.foldRange(stamp, entries.newestStamp()).value);
  }

  private boolean reducesWithout(int expired) {
    try {
      reduceAllBut(expired);
      return true;
    } catch (RuntimeException failure) {
      return false;
    }
  }

  private @Nullable A reduceAllBut(int oldest) {
    return oldest == entries.size()
        ? null
        : entries.read(
            oldest, (older, newer) -> requireNonNull(fold.reduce(older.value, newer.value)));
  }
}
