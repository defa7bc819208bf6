package io.github.watermarks.core.period;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.Term;
import io.github.watermarks.core.window.Instants;
import io.github.watermarks.core.window.Limit;
import io.github.watermarks.core.window.Timestamps;
import io.github.watermarks.core.window.WindowKind;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * How a flow is cut into periods, shared by all its subscriptions. The statistic's windows agree in
 * kind and span, and the first one's timestamps decide an element's period.
 */
public final class PeriodRules<T> {

  final Limit maxKeys;
  final Limit maxOpen;

  private final Duration span;
  private final Duration grace;
  private final boolean followsClock;

  /** Those of each window, or none if elements go by their arrival. */
  private final List<Timestamps<? super T>> timestamps = new ArrayList<>();

  public PeriodRules(List<Term<T>> terms, Duration grace, Limit maxKeys, Limit maxOpen) {
    WindowKind<?> kind = terms.get(0).window().kind();
    this.span = requireNonNull(kind.span());
    this.followsClock = kind.followsClock();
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

  /** Whether the wall clock closes periods. */
  public boolean followsClock() {
    return followsClock;
  }

  /** Tells each {@code onIgnored} listener once. */
  public void tellIgnored(T element) {
    timestamps.stream()
        .<Consumer<? super T>>flatMap(each -> Stream.ofNullable(each.onIgnored()))
        .distinct()
        .forEach(listener -> listener.accept(element));
  }

  Instant timeOf(T element, Instant arrival) {
    return timestamps.isEmpty() ? arrival : timestamps.get(0).of(element);
  }

  boolean isTooFarAhead(Instant time) {
    for (int i = 0; i < timestamps.size(); i++) {
      if (timestamps.get(i).isTooFarAhead(time)) {
        return true;
      }
    }
    return false;
  }

  /** An empty period around a time. The first and last are cut off where instants end. */
  <K, R> Period<K, T, R> periodOf(Instant time) {
    Duration elapsed = Instants.sinceMultiple(time, span);
    boolean isFirst = elapsed.compareTo(Instants.between(Instant.MIN, time)) > 0;
    Instant end = Instants.plus(time, span.minus(elapsed));
    return new Period<>(
        isFirst ? Instant.MIN : time.minus(elapsed), end, Instants.plus(end, grace));
  }
}
