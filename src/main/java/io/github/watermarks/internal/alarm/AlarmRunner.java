package io.github.watermarks.internal.alarm;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.running.KeyRunner;
import io.github.watermarks.internal.running.OwnTime;
import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Judges a key's result at each element and each expiry, and ends its waits on time. */
public final class AlarmRunner<K, T, R> extends KeyRunner<K, T, R, AlarmKey<K, T, R>> {
  private final Function<? super K, Rule<? super R>> ruleOf;
  private final BiConsumer<K, AlarmEvent<R>> events;

  /** The nanoseconds of silence after which a key is forgotten, or {@code NEVER}. */
  private final long retiringAfter;

  /** The nanoseconds after the start from which an empty window is 0, or -1 if it never is. */
  private final long zeroAfter;

  /**
   * When keys are {@linkplain AlarmKey#isSettled settled}. In event time each key's own time begins
   * at 0.
   */
  private long settledAt;

  public AlarmRunner(
      Plan<T, R> plan,
      Origin origin,
      Notices notices,
      Function<? super K, Rule<? super R>> ruleOf,
      long retiringAfter,
      BiConsumer<K, AlarmEvent<R>> events) {
    super(plan, origin, notices);
    this.ruleOf = ruleOf;
    this.retiringAfter = retiringAfter;
    this.events = events;
    this.zeroAfter = Math.min(plan.longestSpan(term -> term.has(Term.Trait.HAS_ZERO)), NEVER / 4);
    this.settledAt = (time instanceof OwnTime ? 0 : origin.clocks().now()) + Math.max(0, zeroAfter);
  }

  /** A silence in nanoseconds. From about 73 years on, it is {@code NEVER}. */
  public static long retirement(Duration silence) {
    long nanos = NANOSECONDS.convert(silence);
    return nanos >= NEVER / 4 ? NEVER : nanos;
  }

  /** The rule comes first, since it may choose the clock. */
  @Override
  public AlarmKey<K, T, R> newKey(K name, long delay) {
    Rule<? super R> rule = ruleOf.apply(name);
    long now = time.start() + delay;
    AlarmKey<K, T, R> key = new AlarmKey<>(name, plan.open(origin), rule, now);
    key.isSettled = zeroAfter <= 0 || rule.watchesSilence();
    return key;
  }

  @Override
  public long untilStep(AlarmKey<K, T, R> key) {
    long present = key.present();
    long left = key.untilChange();
    if (key.state.isWaiting()) {
      left = Math.min(left, key.state.deadline(key.rule) - present);
    }
    if (key.rule.watchesSilence() && key.state.isFiring() == key.state.isWaiting()) {
      left = Math.min(left, key.lastResult + key.rule.silence() - present);
    }
    if (!key.isSettled) {
      left = Math.min(left, settledAt(key) - present);
    }
    return retiringAfter == NEVER ? left : Math.min(left, key.lastResult + retiringAfter - present);
  }

  @Override
  protected boolean step(AlarmKey<K, T, R> key, long now, boolean elementFollows) {
    if (key.rule.watchesSilence()) {
      stepInSilence(key, now);
    } else {
      stepOfWindow(key, now, elementFollows);
    }
    if (retiringAfter != NEVER && !isAfter(key.lastResult + retiringAfter, now)) {
      retire(key, now, Instant.MIN);
      return false;
    }
    return true;
  }

  @Override
  protected void onElement(AlarmKey<K, T, R> key) {
    long now = key.present();
    settle(key, now);
    R own = key.rule.resultOf(key.window().result());
    if (own != null) {
      key.lastResult = now;
    }
    if (own != null || !key.rule.watchesSilence()) {
      judge(key, own == null ? resultOf(key) : own, now);
    }
  }

  @Override
  protected boolean matters(AlarmKey<K, T, R> key) {
    return !key.state.isAtRest() || !isEmpty(key);
  }

  @Override
  protected boolean followsWindow(AlarmKey<K, T, R> key) {
    return !key.rule.watchesSilence();
  }

  /** A date from a clock that was ahead must not hold back all later ones. */
  @Override
  protected void onAfresh(AlarmKey<K, T, R> key, Instant wall) {
    if (key.lastAt != null && EventClock.isAhead(key.lastAt, wall)) {
      key.lastAt = null;
    }
  }

  /** Clears the key if it is firing. The caller forgets it. */
  public void retire(AlarmKey<K, T, R> key, long now, Instant earliest) {
    if (key.state.isFiring()) {
      Instant at = Instants.latest(dateOfEvent(key, now), earliest);
      events.accept(key.name(), new AlarmEvent<>(false, at, at, Optional.empty()));
    }
  }

  @Override
  protected void saveOwn(ContentsWriter out, AlarmKey<K, T, R> key, long reference) {
    key.state.save(out, reference);
    out.signed(key.lastResult - reference);
    out.whole((key.isSettled ? 1 : 0) | (key.lastAt != null ? 2 : 0));
    if (key.lastAt != null) {
      out.instant(key.lastAt);
    }
  }

  @Override
  protected void loadOwn(ContentsReader in, AlarmKey<K, T, R> key, long reference) {
    key.state = AlarmState.read(in, reference);
    key.lastResult = reference + in.offset();
    long flags = in.whole(0, 3);
    key.isSettled = (flags & 1) != 0 || key.rule.watchesSilence();
    key.lastAt = (flags & 2) == 0 ? null : in.instant();
  }

  /** The nanoseconds until keys are settled, on the host's clock. */
  long untilSettled(long now) {
    return time instanceof OwnTime ? 0 : Math.max(0, settledAt - now);
  }

  void settleIn(long nanos, long now) {
    settledAt = time instanceof OwnTime ? settledAt : now + nanos;
  }

  long now() {
    return origin.clocks().now();
  }

  boolean goesByHost() {
    return !(time instanceof OwnTime);
  }

  long longestSpan() {
    return Math.min(plan.longestSpan(term -> true), NEVER / 4);
  }

  /**
   * Leaves a time with no source out of a key's waits and silence. Its window has emptied
   * meanwhile, which means nothing until it has been watched again.
   */
  void postpone(AlarmKey<K, T, R> key, long paused, boolean wasAway) {
    key.state = key.state.postponed(paused);
    key.lastResult += paused;
    key.isSettled &= !wasAway || key.rule.watchesSilence() || key.untilChange() == NEVER;
  }

  private void stepInSilence(AlarmKey<K, T, R> key, long now) {
    moveWindow(key, now);
    boolean isSilent = !isAfter(key.lastResult + key.rule.silence(), now);
    if (key.state.isFiring() && key.state.isDue(key.rule, now)) {
      endWait(key, now, key.rule.resultOf(key.window().result()));
    }
    take(key, isSilent ? Verdict.FIRES : Verdict.CLEARS, isSilent ? key.lastResult : now);
    if (key.state.isDue(key.rule, now)) {
      endWait(key, now, null);
    }
  }

  /**
   * A wait that ends at an expiry ends with the result before that, unless there is none after it.
   */
  private void stepOfWindow(AlarmKey<K, T, R> key, long now, boolean elementFollows) {
    boolean changes =
        now - key.present() >= key.untilChange()
            || (!key.isSettled && !isAfter(settledAt(key), now));
    boolean waitEnds = key.state.isDue(key.rule, now);
    R before = null;
    try {
      before = waitEnds ? resultOf(key) : null;
      // The rule may have changed since the wait began.
      if (waitEnds) {
        take(key, verdictOn(key, before), now);
      }
    } catch (RuntimeException failure) {
      take(key, Verdict.NEITHER, now);
      throw failure;
    }
    if (changes) {
      moveWindow(key, now);
      settle(key, now);
    }
    R after = changes ? resultOf(key) : before;
    if (changes && after == null && verdictOn(key, null) == Verdict.UNKNOWN) {
      take(key, Verdict.UNKNOWN, now);
    }
    if (key.state.isDue(key.rule, now)) {
      endWait(key, now, before);
    }
    if (changes && !elementFollows) {
      judge(key, after, now);
    }
  }

  private void judge(AlarmKey<K, T, R> key, @Nullable R result, long now) {
    take(key, verdictOn(key, result), now);
    if (key.state.isDue(key.rule, now)) {
      endWait(key, now, result);
    }
  }

  private void take(AlarmKey<K, T, R> key, Verdict verdict, long since) {
    if (!key.state.keepsCourse(verdict)) {
      key.state = key.state.on(verdict, since, time.dateOf(key, since));
    }
  }

  private void endWait(AlarmKey<K, T, R> key, long now, @Nullable R value) {
    AlarmEvent<R> event = key.state.eventAt(dateOfEvent(key, now), value);
    key.state = key.state.afterWait();
    if (event == null) {
      return;
    }
    if (time instanceof OwnTime) {
      key.lastAt = event.at();
      // The key's clock may have been set back during the wait.
      event =
          event.since().isAfter(event.at())
              ? new AlarmEvent<>(event.firing(), event.at(), event.at(), event.value())
              : event;
    }
    events.accept(key.name(), event);
  }

  private Instant dateOfEvent(AlarmKey<K, T, R> key, long now) {
    return Instants.latest(time.dateOf(key, now), requireNonNullElse(key.lastAt, Instant.MIN));
  }

  /** Until a key is settled, an empty window may only be the mark of a restart. */
  private Verdict verdictOn(AlarmKey<K, T, R> key, @Nullable R result) {
    return result == null && !key.isSettled ? Verdict.UNKNOWN : key.rule.on(result);
  }

  private long settledAt(AlarmKey<K, T, R> key) {
    return time instanceof OwnTime && !key.hasElements() ? key.lastResult + zeroAfter : settledAt;
  }

  private void settle(AlarmKey<K, T, R> key, long now) {
    key.isSettled |= !isAfter(settledAt(key), now);
  }

  private @Nullable R resultOf(AlarmKey<K, T, R> key) {
    return key.rule.resultOf(key.window().result(zeroAfter >= 0 && key.isSettled));
  }
}
