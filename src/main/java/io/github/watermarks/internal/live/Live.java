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
  private final Notices notices;
  private final Clocks clocks;
  private OperatorState<T, R> state;

  /** Null unless time alone can change the result. */
  private @Nullable WindowState<?, R> clocked;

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
    this.notices = notices;
    this.state = open(origin);
    this.clocked = plan.followsClock() ? LiveWindow.of(state) : null;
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
    state = RestoredOperator.read(in, this::open, origin, present - age);
    WindowState<?, R> window = LiveWindow.of(state);
    clocked = plan.followsClock() ? window : null;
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

  /** A special path, if there is one. */
  private OperatorState<T, R> open(Origin from) {
    OperatorState<T, R> operator = plan.operators().apply(from);
    return operator.window() == null ? operator : new LiveWindow<>(plan.open(from), notices);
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
