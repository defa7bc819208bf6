package io.github.watermarks.internal.keys;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.timeline.WindowState;
import io.github.watermarks.internal.window.Limit;
import io.github.watermarks.internal.window.WindowKind;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How many keys may be held, and when one is forgotten. */
public final class KeyRules {

  private final List<? extends Term<?>> terms;
  private final Limit maxKeys;
  private final long idle;
  private final boolean empties;
  private final boolean displaces;
  private final boolean followsWallClock;

  public KeyRules(List<? extends Term<?>> terms, Limit maxKeys, Duration idle) {
    this.terms = terms;
    this.maxKeys = maxKeys;
    this.idle = NANOSECONDS.convert(idle);
    this.empties = allEndWithTheirWindows(WindowKind::followsClock);
    this.displaces =
        allEndWithTheirWindows(kind -> kind.timestamps() != null && !kind.followsClock());
    this.followsWallClock =
        terms.stream().anyMatch(term -> term.window().kind().wallCheck() != NEVER);
  }

  /** An element's key. */
  public static <T, K> K keyOf(T element, Function<? super T, ? extends K> function) {
    return requireNonNull(function.apply(element), "the key function returned null");
  }

  public Limit maxKeys() {
    return maxKeys;
  }

  /** The nanoseconds of silence after which a key goes, or {@code NEVER}. */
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

  boolean followsWallClock() {
    return followsWallClock;
  }

  /** The nanoseconds until a key is forgotten: at most 0 if it is due, and maybe {@code NEVER}. */
  public long lifeLeft(@Nullable WindowState<?, ?> window, long lastStore, long now) {
    return Math.min(
        idle == NEVER ? NEVER : idle - Math.max(0, now - lastStore),
        empties && window != null ? window.untilEmpty(now) : NEVER);
  }

  /** Where each of a key's windows ends in event time. */
  public static List<Optional<Instant>> endsOf(WindowState<?, ?> window) {
    return window.eventTerms().stream().map(term -> Optional.ofNullable(term.newest())).toList();
  }

  /** Whether the newcomer's timestamps would have emptied each window of a key. */
  public boolean givesWay(List<Optional<Instant>> ends, List<Optional<Instant>> newcomer) {
    return IntStream.range(0, terms.size())
        .allMatch(i -> isOver(ends.get(i), newcomer.get(i), terms.get(i)));
  }

  private static boolean isOver(Optional<Instant> old, Optional<Instant> time, Term<?> term) {
    return old.isEmpty()
        || (time.isPresent() && term.window().kind().isOver(old.get(), time.get()));
  }

  private boolean allEndWithTheirWindows(Predicate<WindowKind<?>> trait) {
    return terms.stream()
        .allMatch(term -> trait.test(term.window().kind()) && !term.outlastsSilence());
  }
}
