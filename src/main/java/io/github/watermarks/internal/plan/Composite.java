package io.github.watermarks.internal.plan;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.statistic.JoinedBuffers;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.timeline.TermState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Statistics that take each element together or not at all. A subclass makes the result. */
abstract class Composite<T, R> implements WindowState<T, R> {

  private final List<? extends WindowState<T, ?>> parts;

  /** Made when first needed, which for most keys is never. */
  private @Nullable List<TermState<T>> terms;

  Composite(List<? extends WindowState<T, ?>> parts) {
    this.parts = parts;
  }

  @Override
  public final boolean prepare(T element, long now) {
    boolean allTakeIt = true;
    for (int i = 0; i < parts.size(); i++) {
      allTakeIt &= parts.get(i).prepare(element, now);
    }
    return allTakeIt;
  }

  @Override
  public final boolean commit(T element) {
    for (int i = 0; i < parts.size(); i++) {
      parts.get(i).commit(element);
    }
    return false;
  }

  @Override
  public final void moveToPrepared() {
    parts.forEach(WindowState::moveToPrepared);
  }

  @Override
  public final void advance(long now) {
    for (WindowState<T, ?> part : parts) {
      part.advance(now);
    }
  }

  @Override
  public final long untilChange(long now) {
    long soonest = NEVER;
    for (WindowState<T, ?> part : parts) {
      soonest = Math.min(soonest, part.untilChange(now));
    }
    return soonest;
  }

  @Override
  public final long untilEmpty(long now) {
    long latest = 0;
    for (WindowState<T, ?> part : parts) {
      latest = Math.max(latest, part.untilEmpty(now));
    }
    return latest;
  }

  @Override
  public final @Nullable WriteBuffer<T> openBuffer(long deadline) {
    WriteBuffer<T> joined = parts.get(0).openBuffer(deadline);
    for (int i = 1; i < parts.size() && joined != null; i++) {
      joined = JoinedBuffers.of(joined, parts.get(i).openBuffer(deadline));
    }
    return joined;
  }

  @Override
  public final List<TermState<T>> terms() {
    if (terms == null) {
      terms = parts.stream().flatMap(part -> part.terms().stream()).toList();
    }
    return terms;
  }

  @Override
  public final boolean ignoredLast() {
    for (int i = 0; i < parts.size(); i++) {
      if (!parts.get(i).ignoredLast()) {
        return false;
      }
    }
    return true;
  }
}
