package io.github.watermarks.internal.top;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.running.RunningKeys;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.window.Limit;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives out the list of the leading keys, whenever it differs from the last. */
public final class TopKeys<K, T, R>
    extends RunningKeys<K, T, R, RankedKey<K, T, R>, List<Keyed<K, R>>> {
  private final Ranker<K, T, R> ranker;

  /** Null if it is not known, after a restore. */
  private @Nullable List<Keyed<K, R>> sent = List.of();

  /** Whether more keys are due at this time, so that the list is not final yet. */
  private boolean isBusy;

  private TopKeys(Ranker<K, T, R> ranker, Function<? super T, ? extends K> keyOf, Limit maxKeys) {
    super(ranker, keyOf, maxKeys);
    this.ranker = ranker;
  }

  public static <K, T, R> TopKeys<K, T, R> of(
      Plan<T, R> plan,
      Origin origin,
      Notices notices,
      Function<? super T, ? extends K> keyOf,
      Limit maxKeys,
      Order<R> order,
      int k) {
    return new TopKeys<>(new Ranker<>(plan, origin, notices, order, k), keyOf, maxKeys);
  }

  @Override
  public boolean advance() {
    isBusy = true;
    isBusy = super.advance();
    return isBusy;
  }

  @Override
  public boolean hasWaiting() {
    return ranker.hasMoved && !isBusy;
  }

  @Override
  public boolean hasResult() {
    ranker.hasMoved &= !ranker.standings.leaders().equals(sent);
    return hasWaiting();
  }

  @Override
  public @Nullable List<Keyed<K, R>> poll() {
    if (!hasWaiting()) {
      return null;
    }
    ranker.hasMoved = false;
    List<Keyed<K, R>> before = sent;
    sent = ranker.standings.leaders();
    return sent.equals(before) ? null : sent;
  }

  @Override
  public void save(SnapshotWriter out) {
    super.save(out);
    out.whole(ranker.hasMoved || sent == null ? 0 : sent.size() + 1L);
  }

  @Override
  public void load(SnapshotReader in, long age) {
    super.load(in, age);
    List<Keyed<K, R>> leaders = ranker.standings.leaders();
    // A window that goes by the wall clock has moved on as it was loaded, and k may have changed.
    boolean isCurrent =
        in.whole(0, Integer.MAX_VALUE) == leaders.size() + 1L
            && (age == 0 || !ranker.followsWallClock());
    sent = isCurrent ? leaders : null;
    ranker.hasMoved = !isCurrent;
  }

  @Override
  protected void loaded(RankedKey<K, T, R> key) {
    ranker.onElement(key);
    file(key);
  }
}
