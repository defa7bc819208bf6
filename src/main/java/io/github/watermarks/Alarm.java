package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNegative;
import static io.github.watermarks.internal.Arguments.notNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.alarm.Rule;
import io.github.watermarks.internal.alarm.Verdict;
import io.github.watermarks.internal.operator.AlarmRule;
import io.github.watermarks.internal.operator.KeyLimits;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/**
 * A rule for acting on a statistic. {@link Watermarks#alarm} and {@link Watermarks#alarmPerKey} run
 * it, and {@link #watch} applies it to a live flow. It emits when it fires and when it clears, by
 * turns. Each result holds until the next, and having none changes nothing.
 *
 * <pre>
 * results        --(70)--(85)--(78)--(85)--(75)--|
 * above(80, 75)  --------fires-------------clears|
 * </pre>
 *
 * <p>An alarm is immutable, so it can be a constant. Each subscription starts clear, and has at
 * most one pending timer.
 *
 * <p><strong>Demand:</strong> {@code watch} requests unbounded, so a slow subscriber changes no
 * decision. For such a subscriber a key keeps at most its three newest events, and firings and
 * clearings still alternate.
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

  private final String name;
  private final Rule<R> rule;

  /** Null for the default. */
  private final @Nullable Scheduler scheduler;

  private Alarm(String name, Rule<R> rule, @Nullable Scheduler scheduler) {
    this.name = name;
    this.rule = rule;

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
   * Fires over one level, and clears at another or below, so that it does not flap. A NaN is no
   * result.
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
        true,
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
   * Fires under one level, and clears at another or above. A NaN is no result.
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
        true,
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
    return of("when()", false, notNull(fires, "fires"), notNull(clears, "clears"));
  }

  /**
   * Fires when there has been no result for some time, and clears at the next. At first that time
   * counts from the subscription. A NaN is no result. Under {@link Watermarks#alarm} it counts from
   * the last element that gave one, over any window. In {@link #watch} a window has a result until
   * it has emptied, so its span comes on top.
   *
   * @param time how long; zero or more
   * @return the alarm
   * @throws IllegalArgumentException if {@code time} is negative
   */
  public static Alarm<Object> silentFor(Duration time) {
    long nanos = nanos(time);
    return new Alarm<>(
        "silentFor(" + time + ")",
        new Rule<>(value -> Verdict.CLEARS, true, Verdict.FIRES, nanos, nanos, 0),
        null);
  }

  /**
   * Fires only once the values have called for it this long without a break. One between the two
   * levels is a break. Silence is none, but only a result ends the wait, which lapses after a day
   * with no result.
   *
   * @param time zero or more; the default is zero
   * @return an alarm that differs from this one in that alone
   * @throws IllegalArgumentException if {@code time} is negative
   */
  public Alarm<R> firingAfter(Duration time) {
    return with(rule.inSilence(), rule.silence() + nanos(time), rule.clearingAfter());
  }

  /**
   * Like {@link #firingAfter}, for clearing.
   *
   * @param time zero or more; the default is zero
   * @return an alarm that differs from this one in that alone
   * @throws IllegalArgumentException if {@code time} is negative
   */
  public Alarm<R> clearingAfter(Duration time) {
    return with(rule.inSilence(), rule.firingAfter(), nanos(time));
  }

  /**
   * Says the default: having no result changes nothing, so an alarm that is firing stays so when
   * its sensor dies. It changes nothing for {@link #silentFor}.
   *
   * @return an alarm that differs from this one in that alone
   */
  public Alarm<R> keptInSilence() {
    return with(Verdict.UNKNOWN, rule.firingAfter(), rule.clearingAfter());
  }

  /**
   * Takes having no result for a value that clears. So an alarm on a count of errors clears when
   * none come. The event's value is then empty. It changes nothing for {@link #silentFor}.
   *
   * @return an alarm that differs from this one in that alone
   * @since 0.5.0
   */
  public Alarm<R> clearedInSilence() {
    return with(Verdict.CLEARS, rule.firingAfter(), rule.clearingAfter());
  }

  /**
   * Takes the place of {@code Schedulers.parallel()}, which is looked up at each subscription.
   *
   * @param scheduler runs the timer. Durations are on its monotonic clock, and instants from its
   *     wall clock.
   * @return an alarm that differs from this one in that alone
   */
  public Alarm<R> on(Scheduler scheduler) {
    return new Alarm<>(name, rule, notNull(scheduler, "scheduler"));
  }

  /**
   * Watches one live flow.
   *
   * @param results the flow, in which {@code Optional.empty()} is no result
   * @param <V> the type of result
   * @return the events, starting with a firing
   * @throws IllegalArgumentException if this is {@link #silentFor}, and the flow is a {@code live}
   *     one that keeps its result in silence
   */
  public <V extends R> Flux<AlarmEvent<V>> watch(Flux<Optional<V>> results) {
    return described().watch(results);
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
   * @throws IllegalArgumentException if this is {@link #silentFor}, and the flow is a {@code live}
   *     one that keeps its result in silence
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
   * @throws IllegalArgumentException if {@code expected} has more, or as in {@link
   *     #watchKeys(Flux)}
   */
  public <K, V extends R> Flux<Keyed<K, AlarmEvent<V>>> watchKeys(
      Flux<Keyed<K, Optional<V>>> results, Set<? extends K> expected) {
    return described().watchKeys(results, KeyLimits.expected(expected));
  }

  /** Describes the alarm for people, as in {@code above(80.0, 75.0).firingAfter(PT2M)}. */
  @Override
  public String toString() {
    return name
        + (rule.firingAfter() == rule.silence()
            ? ""
            : ".firingAfter(" + Duration.ofNanos(rule.firingAfter() - rule.silence()) + ")")
        + (rule.clearingAfter() == 0
            ? ""
            : ".clearingAfter(" + Duration.ofNanos(rule.clearingAfter()) + ")")
        + (rule.inSilence() == Verdict.CLEARS ? ".clearedInSilence()" : "");
  }

  AlarmRule<R> described() {
    return new AlarmRule<>(toString(), rule, scheduler);
  }

  private Alarm<R> with(Verdict inSilence, long firingAfter, long clearingAfter) {
    return new Alarm<>(
        name,
        new Rule<>(
            rule.judge(),
            rule.skipsNaN(),
            rule.watchesSilence() ? Verdict.FIRES : inSilence,
            rule.silence(),
            firingAfter,
            clearingAfter),
        scheduler);
  }

  private static <R> Alarm<R> of(
      String name, boolean skipsNaN, Predicate<? super R> fires, Predicate<? super R> clears) {
    Function<R, Verdict> judge =
        value ->
            fires.test(value)
                ? Verdict.FIRES
                : clears.test(value) ? Verdict.CLEARS : Verdict.NEITHER;
    return new Alarm<>(name, new Rule<>(judge, skipsNaN, Verdict.UNKNOWN, 0, 0, 0), null);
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
