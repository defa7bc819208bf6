package io.github.watermarks.internal.statistic.fold;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.BinaryOperator;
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
public final class Reduction<T, A> extends ValueFold<T, A, Reduction.Reduced<A>, A> {
  /** The reduction of some values. A reducer has no identity, so an empty one holds null. */
  public static final class Reduced<A> implements ValuePartial<A, Reduced<A>> {
    private final BinaryOperator<A> reducer;
    private @Nullable A value;

    private Reduced(BinaryOperator<A> reducer) {
      this.reducer = reducer;
    }

    @Override
    public void clear() {
      value = null;
    }

    @Override
    public void add(long stamp, A entry) {
      value = reduce(reducer, value, entry);
    }

    @Override
    public void addAll(Reduced<A> newer) {
      value = reduce(reducer, value, newer.value);
    }
  }

  private final Function<? super T, ? extends A> mapper;
  private final BinaryOperator<A> reducer;
  private @Nullable A result;

  // What prepare leaves for commit, which must not run the reducer. Null where it is not known.
  private @Nullable A nextSlice;
  private @Nullable A nextRest;
  private @Nullable A nextResult;

  /** The partial that {@link #nextRest} is for. A reading before the commit may replace it. */
  private @Nullable Reduced<A> preparedRest;

  /** The mapped element, from when the reducer is tried until it has worked. */
  private @Nullable A onTrial;

  public Reduction(
      WindowSpec<?> window, Function<? super T, ? extends A> mapper, BinaryOperator<A> reducer) {
    super(window, () -> new Reduced<>(reducer), false);
    this.mapper = mapper;
    this.reducer = reducer;
  }

  @Override
  protected @Nullable A entryOf(T element, long horizon) {
    A value = requireNonNull(mapper.apply(element), "the mapper returned null");
    return window.skips(value) ? null : value;
  }

  @Override
  public boolean prepare(T element, long elementStamp, long horizon) {
    onTrial = null;
    if (!super.prepare(element, elementStamp, horizon)) {
      return false;
    }
    A value = taken();
    long stamp = storage.entryFor(elementStamp);
    Reduced<A> slice = sliceOf(stamp);
    nextSlice = slice == null ? value : reduce(reducer, slice.value, value);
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
  protected void add(long stamp) {
    super.add(stamp);
    result = nextResult;
    preparedRest = null;
  }

  @Override
  void addToSlice(Reduced<A> slice, long stamp) {
    slice.value = nextSlice;
  }

  @Override
  void addTo(Reduced<A> rest, long stamp) {
    if (nextResult == null || rest != preparedRest) {
      entries.forgetSuffixes();
    } else {
      rest.value = nextRest;
    }
  }

  @Override
  protected void evict(int count) {
    super.evict(count);
    result = null;
  }

  @Override
  public A apply(Reduced<A> older, Reduced<A> newer) {
    return requireNonNull(reduce(reducer, older.value, newer.value));
  }

  @Override
  public @Nullable A result(long horizon) {
    if (result == null) {
      result = super.result(horizon);
    }
    return result;
  }

  @Override
  public A copy(A reduced, UnaryOperator<Object> copier) {
    return StatisticState.copyOf(reduced, copier);
  }

  @Override
  public boolean comparesWithItself(T element) {
    try {
      return reduce(reducer, onTrial, onTrial) != null;
    } catch (RuntimeException failure) {
      return false;
    }
  }

  @Override
  protected void saveValue(ContentsWriter out, A entry) {
    out.object(entry);
  }

  @Override
  protected A loadValue(ContentsReader in, long stamp) {
    return in.<A>typedObject();
  }

  @Override
  protected void saveSlice(ContentsWriter out, long stamp, Reduced<A> slice) {
    out.object(requireNonNull(slice.value));
  }

  @Override
  protected long loadSlice(ContentsReader in, long stamp, Reduced<A> slice) {
    slice.value = loadValue(in, stamp);
    return 1;
  }

  private static <A> @Nullable A reduce(
      BinaryOperator<A> reducer, @Nullable A older, @Nullable A newer) {
    if (older == null || newer == null) {
      return older == null ? newer : older;
    }
    return requireNonNull(reducer.apply(older, newer), "the reducer returned null");
  }

  private A reduceWithNewest(Reduced<A> older, Reduced<A> newer, A value) {
    preparedRest = newer;
    nextRest = reduce(reducer, newer.value, value);
    return requireNonNull(reduce(reducer, older.value, nextRest));
  }

  private @Nullable A reduceWithLate(A value, long stamp, long horizon) {
    A upToIt = reduce(reducer, entries.foldRange(horizon, stamp).value, value);
    return reduce(reducer, upToIt, entries.foldRange(stamp, entries.newestStamp()).value);
  }

  private boolean reducesWithout(int expired) {
    try {
      return expired == entries.size() || entries.read(expired, this) != null;
    } catch (RuntimeException failure) {
      return false;
    }
  }
}
