package io.github.watermarks.internal.plan;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.statistic.JoinedBuffers;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.timeline.EventTimeline;
import io.github.watermarks.internal.timeline.Timeline;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Statistics that take each element together or not at all, with one result made of theirs. */
final class Composite<T, V, R> implements WindowState<T, R> {

  /** Asks the parts for their results, and makes one of them. All keys share it. */
  @FunctionalInterface
  interface Joiner<V, R> {
    @Nullable R join(List<? extends WindowState<?, V>> parts, boolean orZero);
  }

  private final List<WindowState<T, V>> parts;
  private final Joiner<V, R> joiner;

  // Made when first needed, which for most keys is never.
  private @Nullable List<Timeline<T, ?>> terms;
  private @Nullable List<EventTimeline<T, ?>> eventTerms;

  Composite(List<WindowState<T, V>> parts, Joiner<V, R> joiner) {
    this.parts = parts;
    this.joiner = joiner;
  }

  @Override
  public @Nullable R result(boolean orZero) {
    return joiner.join(parts, orZero);
  }

  @Override
  public boolean prepare(T element, long now) {
    boolean allTakeIt = true;
    for (int i = 0; i < parts.size(); i++) {
      allTakeIt &= parts.get(i).prepare(element, now);
    }
    return allTakeIt;
  }

  @Override
  public boolean commit(T element) {
    for (int i = 0; i < parts.size(); i++) {
      parts.get(i).commit(element);
    }
    return false;
  }

  @Override
  public void moveToPrepared() {
    parts.forEach(WindowState::moveToPrepared);
  }

  @Override
  public void advance(long now) {
    for (WindowState<T, ?> part : parts) {
      part.advance(now);
    }
  }

  @Override
  public long untilChange(long now) {
    long soonest = NEVER;
    for (WindowState<T, ?> part : parts) {
      soonest = Math.min(soonest, part.untilChange(now));
    }
    return soonest;
  }

  @Override
  public long untilEmpty(long now) {
    long latest = 0;
    for (WindowState<T, ?> part : parts) {
      latest = Math.max(latest, part.untilEmpty(now));
    }
    return latest;
  }

  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    WriteBuffer<T> joined = parts.get(0).openBuffer(deadline);
    for (int i = 1; i < parts.size() && joined != null; i++) {
      joined = JoinedBuffers.of(joined, parts.get(i).openBuffer(deadline));
    }
    return joined;
  }

  @Override
  public List<Timeline<T, ?>> terms() {
    if (terms == null) {
      terms = ofAllParts(WindowState::terms);
    }
    return terms;
  }

  @Override
  public List<EventTimeline<T, ?>> eventTerms() {
    if (eventTerms == null) {
      eventTerms = ofAllParts(WindowState::eventTerms);
    }
    return eventTerms;
  }

  private <E> List<E> ofAllParts(Function<WindowState<T, V>, List<E>> list) {
    return parts.stream().map(list).flatMap(List::stream).toList();
  }

  @Override
  public boolean ignoredLast() {
    for (int i = 0; i < parts.size(); i++) {
      if (!parts.get(i).ignoredLast()) {
        return false;
      }
    }
    return true;
  }
}
