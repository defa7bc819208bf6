package io.github.watermarks.internal.live;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.later;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.snapshot.RestoredOperator;
import io.github.watermarks.internal.snapshot.Saveable;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the latest result of one window, and gives it out if it differs from the last. */
public final class Live<T, R> implements TimedState<T, Optional<R>>, Saveable {
  private final Plan<T, R> plan;
  private final Origin origin;
  private final Clocks clocks;
  private OperatorState<T, R> state;

  /** Null unless time alone can change the result. */
  private final @Nullable WindowState<T, R> clocked;

  private long present;
  private long deadline = NO_DEADLINE;
  private @Nullable R latest;
  private @Nullable R sent;
  private boolean hasSent;
  private boolean isNews;

  /** Whether the last advance threw, so that the next must not work the same result out again. */
  private boolean hasFailed;

  public Live(Plan<T, R> plan, Origin origin, Notices notices) {
    this.plan = plan;
    this.origin = origin;
    this.clocks = origin.clocks();
    this.present = clocks.now();
    WindowState<T, R> window =
        plan.followsClock() || plan.hasTimestamps() ? plan.open(origin) : null;
    this.state =
        window == null ? plan.operators().apply(origin) : new LiveWindow<>(window, notices);
    this.clocked = plan.followsClock() ? window : null;
  }

  @Override
  public boolean accept(T element) {
    if (clocked == null) {
      offer(state.next(element, 0));
      return false;
    }
    present = later(present, clocks.now());
    try {
      offer(state.next(element, present));
    } finally {
      deadline = TimedState.deadlineIn(clocked.untilChange(present), present);
    }
    return false;
  }

  @Override
  public boolean advance() {
    if (clocked != null && deadline != NO_DEADLINE && !hasFailed) {
      present = later(present, clocks.now());
      clocked.advance(present);
      deadline = TimedState.deadlineIn(clocked.untilChange(present), present);
      hasFailed = true;
      offer(clocked.result());
    }
    hasFailed = false;
    return false;
  }

  @Override
  public long deadline() {
    return deadline;
  }

  @Override
  public boolean hasWaiting() {
    return isNews;
  }

  @Override
  @SuppressWarnings("NullableOptional") // null is "nothing", and empty is a result
  public @Nullable Optional<R> poll() {
    if (!isNews) {
      return null;
    }
    isNews = false;
    sent = latest;
    hasSent = true;
    return Optional.ofNullable(latest);
  }

  @Override
  public void save(SnapshotWriter out) {
    long now = clocks.now();
    out.window(state, now);
    boolean movesByWall = deadline != NO_DEADLINE && plan.wallCheck() != NEVER;
    new Sent(sent != null || (isNews && !hasSent), !isNews)
        .save(out, movesByWall ? deadline - now : NEVER);
  }

  @Override
  public void load(SnapshotReader in, long age) {
    present = clocks.now();
    WindowState<T, R> window =
        state instanceof LiveWindow<T, R> live ? live.window() : plan.open(origin);
    in.window(window, present - age);
    state = state instanceof LiveWindow ? state : RestoredOperator.of(window, plan, origin);
    Sent last = Sent.read(in, age);
    latest = Sent.resultOf(window);
    sent = last.isCurrent() ? latest : null;
    hasSent = last.isCurrent() && latest != null;
    isNews = !last.isCurrent() && (latest != null || last.isResult());
    deadline =
        clocked == null
            ? NO_DEADLINE
            : TimedState.deadlineIn(clocked.untilChange(present), present);
  }

  private void offer(@Nullable R result) {
    if (result != latest) {
      latest = result;
      isNews = !hasSent || !Objects.equals(result, sent);
      // The equal one that it replaces may have left the window.
      sent = isNews ? sent : result;
    }
  }
}
