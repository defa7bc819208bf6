package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNegative;
import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.alarm.Alarms;
import io.github.watermarks.internal.alarm.Change;
import io.github.watermarks.internal.alarm.Rule;
import io.github.watermarks.internal.alarm.Verdict;
import io.github.watermarks.internal.alarm.Watch;
import io.github.watermarks.internal.flux.Overflow;
import io.github.watermarks.internal.flux.Pacing;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.window.Limit;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/**
 * A rule for acting on a live flow, such as {@link Watermarks#live} or a tracker's {@code
 * changes()}. It emits when it fires and when it clears, by turns. Each value holds until the next.
 *
 * <pre>
 * results        --(70)--(85)--(78)--(85)--(75)--|
 * above(80, 75)  --------fires-------------clears|
 * </pre>
 *
 * <p>An alarm is immutable, so it can be a constant. Each subscription starts clear, and has at
 * most one pending timer.
 *
 * <p><strong>Demand:</strong> requests unbounded, so a slow subscriber changes no decision. For
 * such a subscriber a key keeps its two newest events, and older ones go in pairs.
 *
 * <p><strong>Errors:</strong> the source's end, a predicate that throws, and a scheduler that is
 * disposed or refuses the timer all end the flow after the waiting events. Under {@code
 * onErrorContinue}, a value for which a predicate throws is skipped.
 *
 * <p><strong>Discards:</strong> a value that fails, and one that arrives after cancellation.
 *
 * @param <R> the type of result that it judges
 * @since 0.4.0
 */
@CheckReturnValue
public final class Alarm<R> {
  private static final Limit KEY_LIMIT =
      Overflow.past(
          Watch.MOST_KEYS,
          "an alarm would hold more than "
              + Watch.MOST_KEYS
              + " keys that are firing, about to, or not yet emitted");

  private final String name;
  private final Rule<R> rule;

  /** The time of {@link #silentFor}, to which {@link #firingAfter} adds. */
  private final long silence;

  /** Null for the default. */
  private final @Nullable Scheduler scheduler;

  private Alarm(String name, Rule<R> rule, long silence, @Nullable Scheduler scheduler) {
    this.name = name;
    this.rule = rule;
    this.silence = silence;
    this.scheduler = scheduler;
  }

  /**
   * Fires over a limit, and clears at it or below.
   *
   * @param limit no NaN
   * @return the alarm
   * @throws IllegalArgumentException if the limit is NaN
   */
  public static Alarm<Number> above(double limit) {
    return above(limit, limit);
  }

  /**
   * Fires over one level, and clears at another or below, so that it does not flap. A NaN does
   * neither.
   *
   * @param limit fires over this; no NaN
   * @param clearAt at most the limit
   * @return the alarm
   * @throws IllegalArgumentException if a level is NaN, or {@code clearAt} is over the limit
   */
  public static Alarm<Number> above(double limit, double clearAt) {
    requireLevels(limit, clearAt, clearAt <= limit, "at most");
    return of(
        "above(" + limit + ", " + clearAt + ")",
        value -> value.doubleValue() > limit,
        value -> value.doubleValue() <= clearAt);
  }

  /**
   * Fires under a limit, and clears at it or above.
   *
   * @param limit no NaN
   * @return the alarm
   * @throws IllegalArgumentException if the limit is NaN
   */
  public static Alarm<Number> below(double limit) {
    return below(limit, limit);
  }

  /**
   * Fires under one level, and clears at another or above. A NaN does neither.
   *
   * @param limit fires under this; no NaN
   * @param clearAt at least the limit
   * @return the alarm
   * @throws IllegalArgumentException if a level is NaN, or {@code clearAt} is under the limit
   */
  public static Alarm<Number> below(double limit, double clearAt) {
    requireLevels(limit, clearAt, clearAt >= limit, "at least");
    return of(
        "below(" + limit + ", " + clearAt + ")",
        value -> value.doubleValue() < limit,
        value -> value.doubleValue() >= clearAt);
  }

  /**
   * Fires for a result that passes a test, and clears for any other.
   *
   * @param fires the test
   * @param <R> the type of result
   * @return the alarm
   */
  public static <R> Alarm<R> when(Predicate<? super R> fires) {
    return when(fires, value -> true);
  }

  /**
   * Fires for a result that passes one test, and clears for one that passes another.
   *
   * @param fires wins where both hold
   * @param clears the other test
   * @param <R> the type of result
   * @return the alarm
   */
  public static <R> Alarm<R> when(Predicate<? super R> fires, Predicate<? super R> clears) {
    return of("when()", notNull(fires, "fires"), notNull(clears, "clears"));
  }

  /**
   * Fires when there has been no result for some time, and clears at the next. At first that time
   * counts from the subscription. A window has a result until it has emptied, so its span comes on
   * top.
   *
   * @param time how long; zero or more
   * @return the alarm
   * @throws IllegalArgumentException if {@code time} is negative
   */
  public static Alarm<Object> silentFor(Duration time) {
    long nanos = nanos(time);
    return new Alarm<>(
        "silentFor(" + time + ")",
        new Rule<>(value -> Verdict.CLEARS, Verdict.FIRES, nanos, 0),
        nanos,
        null);
  }

  /**
   * Fires only once the values have called for it this long without a break. One between the two
   * levels is a break.
   *
   * @param time zero or more; the default is zero
   * @return an alarm that differs from this one in that alone
   * @throws IllegalArgumentException if {@code time} is negative
   */
  public Alarm<R> firingAfter(Duration time) {
    return with(
        new Rule<>(rule.judge(), rule.inSilence(), silence + nanos(time), rule.clearingAfter()));
  }

  /**
   * Like {@link #firingAfter}, for clearing.
   *
   * @param time zero or more; the default is zero
   * @return an alarm that differs from this one in that alone
   * @throws IllegalArgumentException if {@code time} is negative
   */
  public Alarm<R> clearingAfter(Duration time) {
    return with(new Rule<>(rule.judge(), rule.inSilence(), rule.firingAfter(), nanos(time)));
  }

  /**
   * Makes having no result a break, where otherwise it clears. So an alarm that is firing stays so
   * when its sensor dies. It changes nothing for {@link #silentFor}.
   *
   * @return an alarm that differs from this one in that alone
   */
  public Alarm<R> keptInSilence() {
    Verdict inSilence = rule.inSilence() == Verdict.FIRES ? Verdict.FIRES : Verdict.NEITHER;
    return with(new Rule<>(rule.judge(), inSilence, rule.firingAfter(), rule.clearingAfter()));
  }

  /**
   * Takes the place of {@code Schedulers.parallel()}, which is looked up at each subscription.
   *
   * @param scheduler runs the timer. Durations are on its monotonic clock, and instants from its
   *     wall clock.
   * @return an alarm that differs from this one in that alone
   */
  public Alarm<R> on(Scheduler scheduler) {
    return new Alarm<>(name, rule, silence, notNull(scheduler, "scheduler"));
  }

  /**
   * Watches one live flow.
   *
   * @param results the flow, in which {@code Optional.empty()} is no result
   * @param <V> the type of result
   * @return the events, starting with a firing
   */
  public <V extends R> Flux<AlarmEvent<V>> watch(Flux<Optional<V>> results) {
    return run(
        results,
        new Watch<Optional<V>, Boolean, V, AlarmEvent<V>>(
            rule,
            value -> true,
            value -> value,
            List.of(true),
            KEY_LIMIT,
            (key, change) -> eventOf(change)));
  }

  /**
   * Watches each key of a live flow, such as {@link Watermarks#livePerKey}, with one timer. A key
   * that is neither firing nor about to holds no memory. More than 1,000,000 others give an
   * overflow error.
   *
   * @param results the flow
   * @param <K> the type of key
   * @param <V> the type of result
   * @return the events of each key, starting with a firing
   */
  public <K, V extends R> Flux<Keyed<K, AlarmEvent<V>>> watchKeys(
      Flux<Keyed<K, Optional<V>>> results) {
    return watchKeys(results, Set.of());
  }

  /**
   * Like {@link #watchKeys(Flux)}, so that {@link #silentFor} also fires for a key that never
   * comes.
   *
   * @param results the flow
   * @param expected the keys that it knows from the start; at most 1,000,000
   * @param <K> the type of key
   * @param <V> the type of result
   * @return the events of each key, starting with a firing
   * @throws IllegalArgumentException if {@code expected} has more
   */
  public <K, V extends R> Flux<Keyed<K, AlarmEvent<V>>> watchKeys(
      Flux<Keyed<K, Optional<V>>> results, Set<? extends K> expected) {
    if (notNull(expected, "expected").size() > Watch.MOST_KEYS) {
      throw invalid("expected", "at most " + Watch.MOST_KEYS + " keys", expected.size());
    }
    List<K> keys = expected.stream().<K>map(key -> notNull(key, "each of expected")).toList();
    return run(
        results,
        new Watch<Keyed<K, Optional<V>>, K, V, Keyed<K, AlarmEvent<V>>>(
            rule,
            Keyed::key,
            Keyed::value,
            keys,
            KEY_LIMIT,
            (key, change) -> new Keyed<>(key, eventOf(change))));
  }

  /** Describes the alarm for people, as in {@code above(80.0, 75.0).firingAfter(PT2M)}. */
  @Override
  public String toString() {
    return name
        + (rule.firingAfter() == silence
            ? ""
            : ".firingAfter(" + Duration.ofNanos(rule.firingAfter() - silence) + ")")
        + (rule.clearingAfter() == 0
            ? ""
            : ".clearingAfter(" + Duration.ofNanos(rule.clearingAfter()) + ")")
        + (rule.inSilence() == Verdict.NEITHER ? ".keptInSilence()" : "");
  }

  private <T, E> Flux<E> run(Flux<T> results, Watch<T, ?, ?, E> watch) {
    return new TimedTransformer<T, E>(
            "alarm(" + this + ")",
            new Timing(true, scheduler),
            NEVER,
            Pacing.LATEST_EVENTS,
            (clock, notices) -> new Alarms<>(watch, clock))
        .apply(notNull(results, "results"));
  }

  private Alarm<R> with(Rule<R> other) {
    return new Alarm<>(name, other, silence, scheduler);
  }

  private static <R> Alarm<R> of(
      String name, Predicate<? super R> fires, Predicate<? super R> clears) {
    Function<R, Verdict> judge =
        value ->
            fires.test(value)
                ? Verdict.FIRES
                : clears.test(value) ? Verdict.CLEARS : Verdict.NEITHER;
    return new Alarm<>(name, new Rule<>(judge, Verdict.CLEARS, 0, 0), 0, null);
  }

  private static <V> AlarmEvent<V> eventOf(Change<V> change) {
    return new AlarmEvent<>(
        change.firing(),
        Instant.ofEpochMilli(change.since()),
        Instant.ofEpochMilli(change.at()),
        change.value());
  }

  private static void requireLevels(double limit, double clearAt, boolean inOrder, String side) {
    if (Double.isNaN(limit)) {
      throw invalid("limit", "a number", limit);
    }
    if (!inOrder) {
      throw invalid("clearAt", side + " the limit of " + limit, clearAt);
    }
  }

  /** Up to about 73 years, so that two can be added. */
  private static long nanos(Duration time) {
    return Math.min(NANOSECONDS.convert(notNegative(time, "time")), Long.MAX_VALUE / 4);
  }
}
