package io.github.watermarks.internal.operator;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.flux.Description;
import io.github.watermarks.internal.flux.Overflow;
import io.github.watermarks.internal.flux.PacedTransformer;
import io.github.watermarks.internal.flux.Pacing;
import io.github.watermarks.internal.flux.Setting;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.live.Live;
import io.github.watermarks.internal.plan.Compositions;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.TimedState;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.top.TopKeys;
import io.github.watermarks.internal.tracker.SharedWindow;
import io.github.watermarks.internal.window.Limit;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import reactor.util.function.Tuple2;
import reactor.util.function.Tuples;

/** What a statistic of the API stands for: its name, its clock and its plan. */
public record Computation<T, R>(String name, Timing timing, Plan<T, R> plan) {
  /** Gives its result for each element. */
  public PacedTransformer<T, R> results() {
    return paced(name, "results", plan.operators(), false);
  }

  public PacedTransformer<T, Tuple2<T, R>> withElement() {
    return paced(
        "withElement(" + name + ")",
        "withElement",
        Compositions.withElement(plan, Tuples::of),
        false);
  }

  public PacedTransformer<T, Tuple2<T, R>> withPrevious() {
    return paced(
        "withPrevious(" + name + ")",
        "withPrevious",
        Compositions.withPrevious(plan, Tuples::of),
        false);
  }

  public SharedWindow<T, R> tracked() {
    return new SharedWindow<>(plan, timing.open());
  }

  public TimedTransformer<T, Optional<R>> live() {
    return live(
        "live", timing, false, setting -> new Live<>(plan, setting.origin(), setting.notices()));
  }

  public <K> TimedTransformer<T, List<Keyed<K, R>>> topKeys(
      Function<? super T, ? extends K> key, Order<R> order, int k) {
    int most = KeyLimits.DEFAULT.maxKeys();
    Limit maxKeys =
        Overflow.past(most, "topKeys would hold more than " + most + " keys that have a result");
    return timed(
        "topKeys",
        plan.isInEventTime() ? timing.tickingOn(null) : timing,
        Pacing.LATEST_RESULTS,
        setting ->
            TopKeys.<K, T, R>of(plan, setting.origin(), setting.notices(), key, maxKeys, order, k));
  }

  public <V> PacedTransformer<T, V> paced(
      String operator,
      String method,
      Function<Origin, ? extends OperatorState<T, V>> states,
      boolean filters) {
    return new PacedTransformer<>(
        new Description(operator, method, plan.terms(), timing), states, filters);
  }

  <V> TimedTransformer<T, V> timed(
      String method, Timing time, Pacing pacing, Function<Setting, TimedState<T, V>> states) {
    return new TimedTransformer<>(describe(method, time), plan.wallCheck(), pacing, false, states);
  }

  <V> TimedTransformer<T, V> live(
      String method, Timing time, boolean forgets, Function<Setting, TimedState<T, V>> states) {
    boolean neverEmpty = !forgets && plan.terms().stream().noneMatch(Term::canEmpty);
    return new TimedTransformer<>(
        describe(method, time), plan.wallCheck(), Pacing.LATEST_RESULTS, neverEmpty, states);
  }

  @Override
  public String toString() {
    return name;
  }

  Description describe(String method, Timing time) {
    return new Description(method + "(" + name + ")", method, plan.terms(), time);
  }
}
