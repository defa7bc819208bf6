package io.github.watermarks.core;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.core.state.Limit;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.state.WindowState;
import io.github.watermarks.core.window.Extent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How many keys may be held, and when one is forgotten: for {@code perKey} and trackers alike. */
public final class KeyRules {

  private final List<Plan.Term> terms;
  private final Limit maxKeys;
  private final long idle;
  private final boolean empties;
  private final boolean displaces;

  public KeyRules(List<Plan.Term> terms, Limit maxKeys, Duration idle) {
    long emptyAfter =
        terms.stream()
            .mapToLong(term -> term.outlastsWindow() ? NEVER : term.window().emptyAfter())
            .reduce(0, Math::max);
    long idleNanos = NANOSECONDS.convert(idle);
    this.terms = terms;
    this.maxKeys = maxKeys;
    this.idle = idleNanos < emptyAfter ? idleNanos : NEVER;
    this.empties = emptyAfter != NEVER;
    this.displaces =
        terms.stream().allMatch(term -> term.window().isEventTime() && !term.outlastsWindow());
  }

  public Limit maxKeys() {
    return maxKeys;
  }

  /**
   * The nanoseconds of silence after which a key that still has contents goes, or {@code NEVER}.
   */
  public long idle() {
    return idle;
  }

  /** Whether time alone can end a key. */
  public boolean forgets() {
    return empties || idle != NEVER;
  }

  /** Whether, at the limit, a key can give way to one that is far ahead in event time. */
  public boolean displaces() {
    return displaces;
  }

  /** The nanoseconds until a key is forgotten: at most 0 if it is due, and maybe {@code NEVER}. */
  public long lifeLeft(OperatorState<?, ?> key, long lastSeen, long now) {
    WindowState<?, ?> window = key.window();
    return Math.min(
        idle == NEVER ? NEVER : idle - Math.max(0, now - lastSeen),
        empties && window != null ? window.untilBlank(now) : NEVER);
  }

  /** Whether a new key has taken in nothing that is worth keeping it for. */
  public static boolean isBlank(OperatorState<?, ?> key, long now) {
    WindowState<?, ?> window = key.window();
    return window != null && window.untilBlank(now) <= 0;
  }

  /** Whether each window of {@code key} ends at least its span before the newcomer's timestamp. */
  public boolean givesWay(OperatorState<?, ?> key, OperatorState<?, ?> newcomer) {
    return displaces
        && IntStream.range(0, terms.size())
            .allMatch(i -> isSpanBehind(newest(key, i), newest(newcomer, i), terms.get(i)));
  }

  /** The highest timestamp of a key's first window, by which keys can be lined up. */
  public static Instant newest(OperatorState<?, ?> key) {
    return requireNonNullElse(newest(key, 0), Instant.MIN);
  }

  private static boolean isSpanBehind(
      @Nullable Instant old, @Nullable Instant time, Plan.Term term) {
    Duration span = requireNonNull(term.window().extent().span());
    return old == null || (time != null && Extent.between(old, time).compareTo(span) >= 0);
  }

  private static @Nullable Instant newest(OperatorState<?, ?> key, int part) {
    return requireNonNull(key.window()).terms().get(part).newest();
  }
}
