package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.replica.Replicas;
import io.github.watermarks.internal.snapshot.Codecs;
import io.github.watermarks.internal.snapshot.Contents;
import io.github.watermarks.internal.snapshot.RestoredTypes;
import io.github.watermarks.internal.snapshot.WindowSnapshot;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.Optional;
import java.util.function.Function;

/**
 * The window of a statistic for an adapter to a stream engine, which keeps it in a log of its own.
 * Applications want a {@link Tracker} instead.
 *
 * <p>An adapter logs each stored element with its <em>receipt</em>, which says what each window did
 * with it, and now and then a {@link #snapshot}. Restoring the snapshot and {@linkplain #replay
 * replaying} the later elements gives the same window, whatever the time is by then, and tells no
 * listener again.
 *
 * <p>A result holds copies of the elements and reduced values, made through their bytes, so that an
 * engine can hand it to code that changes it. It is not thread-safe.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 * @since 0.2.0
 */
public final class WindowReplica<T, R> {

  private final Plan<T, R> plan;
  private final Codecs codecs;
  private WindowState<T, R> window;
  private RestoredTypes restoredTypes = RestoredTypes.NONE;

  private WindowReplica(Plan<T, R> plan, Codecs codecs) {
    this.codecs = codecs;
    this.plan = plan;
    this.window = givingCopies(plan.open(Origin.NO_CLOCK));
  }

  /**
   * Makes an empty replica.
   *
   * @param statistic what to compute, over windows that follow no clock
   * @param encode the engine's way to write an element, for a type that has no codec
   * @param decode its way to read one
   * @param codecs for mapped values of a reduction that have no built-in one
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the replica
   * @throws IllegalArgumentException if a window follows a clock
   */
  public static <T, R> WindowReplica<T, R> of(
      WindowStatistic<? super T, ? extends R> statistic,
      Function<? super T, byte[]> encode,
      Function<byte[], ? extends T> decode,
      Codec<?>... codecs) {
    return new WindowReplica<T, R>(
        Replicas.planOf(WindowStatistic.<T, R>computationOf(statistic)),
        Replicas.<T>withElements(Codec.unwrap(codecs), encode, decode));
  }

  /**
   * Adds an element. If that throws, the replica stays as it was.
   *
   * @param element the element
   * @return whether it set a new mark, if the statistic is a max or min
   */
  public boolean store(T element) {
    try {
      return window.store(notNull(element, "element"), 0);
    } catch (ClassCastException clash) {
      throw restoredTypes.explain(clash);
    }
  }

  /**
   * Tells what became of the element that was stored last. The bytes keep their meaning in every
   * later release.
   *
   * @return nothing in the usual case, where each window simply took it, and at most 255 bytes
   */
  public byte[] receipt() {
    return Replicas.outcomesOf(window.terms());
  }

  /**
   * Tells whether a window ignored the element that was stored last, as too late or too far ahead.
   *
   * @return whether any did
   * @since 0.4.0
   */
  public boolean ignoredLast() {
    return Replicas.anyIgnored(window.terms());
  }

  /**
   * Tells whether the element that was stored last counts as activity, which it does unless every
   * window ignored it.
   *
   * @return whether any window took it
   * @since 0.5.0
   */
  public boolean tookLast() {
    return !window.ignoredLast();
  }

  /**
   * Repeats a store.
   *
   * @param element the element
   * @param receipt what {@link #receipt} gave for it
   * @throws IllegalArgumentException if the receipt is not one of this statistic
   */
  public void replay(T element, byte[] receipt) {
    Replicas.replay(window.terms(), notNull(element, "element"), notNull(receipt, "receipt"));
  }

  /**
   * Like {@link Tracker#value}.
   *
   * @return the result, if there is one
   */
  public Optional<R> value() {
    return Optional.ofNullable(window.result());
  }

  /**
   * Like {@link Tracker#snapshot}, in the same format.
   *
   * @return the snapshot
   * @throws IllegalArgumentException if a type has no codec
   */
  public byte[] snapshot() {
    return WindowSnapshot.write(plan, codecs, Contents.of(window), 0);
  }

  /**
   * Like {@link Tracker#restore}, except that it reads no clock, not even for {@code maxAhead}.
   *
   * @param snapshot that of the same statistic and window
   * @throws IllegalArgumentException if it cannot be restored; the replica then stays as it was
   */
  public void restore(byte[] snapshot) {
    WindowSnapshot<T, R> saved =
        WindowSnapshot.read(notNull(snapshot, "snapshot"), plan, codecs, Origin.NO_CLOCK);
    window = givingCopies(saved.window());
    restoredTypes = saved.types();
  }

  private WindowState<T, R> givingCopies(WindowState<T, R> state) {
    Replicas.giveCopies(state, plan, codecs);
    return state;
  }
}
