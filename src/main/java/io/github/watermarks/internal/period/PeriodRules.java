package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.Limit;
import io.github.watermarks.internal.window.WindowKind;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * How a flow is cut into periods, shared by all its subscriptions. The statistic's windows agree in
 * kind and span, and the first one's timestamps decide an element's period.
 */
public final class PeriodRules<T> {

  /** What sets some flows apart. */
  public enum Option {
    /** Periods without a result are emitted too. */
    EMITS_EMPTY,
    /** Event time runs on while the source is silent. */
    ADVANCES_IN_SILENCE
  }

  final Limit maxKeys;
  final Limit maxOpen;

  /** How many periods apart two times may be, if those between them are emitted too. */
  final Limit maxGap;

  final PeriodGrid grid;
  final Duration grace;

  private final boolean followsClock;
  private final Set<Option> options;

  /** Those of each window, or none if elements go by their arrival. */
  private final List<Timestamps<? super T>> timestamps = new ArrayList<>();

  public PeriodRules(
      List<Term<T>> terms,
      Duration grace,
      Set<Option> options,
      Limit maxKeys,
      Limit maxOpen,
      Limit maxGap) {
    WindowKind<?> kind = terms.get(0).window().kind();
    this.grid = requireNonNull(kind.grid());
    this.followsClock = kind.followsClock() || options.contains(Option.ADVANCES_IN_SILENCE);
    this.options = options;
    this.maxGap = maxGap;
    this.grace = grace;
    this.maxKeys = maxKeys;
    this.maxOpen = maxOpen;
    for (Term<T> term : terms) {
      Timestamps<? super T> own = term.window().kind().timestamps();
      if (own != null) {
        timestamps.add(own);
      }
    }
  }

  /** Whether a clock closes periods. */
  public boolean followsClock() {
    return followsClock;
  }

  /** What closes these periods besides timestamps. */
  public PeriodClock clockOf(Periods<?, T, ?> periods, Clocks clocks) {
    if (!followsClock) {
      return new PeriodClock();
    }
    if (options.contains(Option.ADVANCES_IN_SILENCE)) {
      return new SilenceClock(periods, clocks);
    }
    return goesByArrival()
        ? new ArrivalClock(periods, clocks)
        : new EndingNowClock(periods, clocks);
  }

  /** How often a timer has to look whether the wall clock was set, in nanoseconds. */
  public long wallCheck() {
    return followsClock
        ? Math.max(MINUTES.toNanos(1), NANOSECONDS.convert(grid.usualLength()) / 60)
        : NEVER;
  }

  /** Tells each {@code onIgnored} listener once. */
  public void tellIgnored(T element) {
    timestamps.stream()
        .<Consumer<? super T>>flatMap(each -> each.listeners().stream())
        .distinct()
        .forEach(listener -> listener.accept(element));
  }

  boolean emitsEmpty() {
    return options.contains(Option.EMITS_EMPTY);
  }

  boolean goesByArrival() {
    return timestamps.isEmpty();
  }

  boolean isFarApart(Instant one, Instant other) {
    return seconds(Instants.between(one, other).abs()) > maxGap.max() * seconds(grid.usualLength());
  }

  private static double seconds(Duration duration) {
    return duration.toSeconds() + duration.toNanosPart() / 1e9;
  }

  Instant timeOf(T element, Instant arrival) {
    return timestamps.isEmpty() ? arrival : timestamps.get(0).of(element);
  }

  boolean isTooFarAhead(Instant time) {
    for (int i = 0; i < timestamps.size(); i++) {
      if (timestamps.get(i).limits().stream()
          .anyMatch(
              limit ->
                  Instants.between(
                              requireNonNullElse(limit.clock(), Clock.systemUTC()).instant(), time)
                          .compareTo(limit.ahead())
                      > 0)) {
        return true;
      }
    }
    return false;
  }

  /** An empty period around a time. */
  <K, R> Period<K, T, R> periodOf(Instant time) {
    return new Period<>(grid.around(time), grace);
  }
}
