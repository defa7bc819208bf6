package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One statistic over one window, as snapshots and replays see it. */
public interface TermState<T> {

  /** The outcome of the element last prepared. */
  Outcome outcome();

  /** Whether no element counts in it, as of the last advance. */
  boolean isEmpty();

  /** Makes it ignore the element last prepared, as it did the first time. */
  default void ignore(Outcome before) {}

  /** Stores an element so that it has the same outcome again, and tells no listener. */
  void replay(T element, Outcome outcome);

  /** Who has to hear of the element last prepared, which is nobody unless this term ignored it. */
  default List<? extends Consumer<? super T>> listeners() {
    return List.of();
  }

  /** Where an event-time window ends, once it has begun. */
  default @Nullable Instant newest() {
    return null;
  }

  /** Null for a window with no timestamps. */
  default @Nullable EventTimeline<T, ?> inEventTime() {
    return null;
  }

  /**
   * Lets the end of a window that timestamps alone move run on to some nanoseconds past the newest
   * timestamp. The next element takes the end back to the timestamps, but what has left stays out.
   * This may come between the two phases, up to that element's time.
   */
  default void runOn(long nanos) {}

  /**
   * The nanoseconds that it can {@link #runOn} from there until the result changes, or {@code
   * NEVER}.
   */
  default long untilRunOnChange() {
    return NEVER;
  }

  /** Whether {@link #newest} is later than the window's {@code maxAhead} allows by now. */
  default boolean isTooFarAhead() {
    return false;
  }

  /** From now on, a result holds copies of the objects that the window keeps. */
  void copyResultsWith(UnaryOperator<Object> copier);

  /** Writes what the window holds as of the last advance, as docs/snapshot-format.md specifies. */
  void save(ContentsWriter out);

  /**
   * Readies it for {@link #save} without moving it on, and returns how far it is behind {@code
   * now}.
   */
  default long settle(long now) {
    return 0;
  }

  /** Fills a new term with contents that were saved {@code age} nanoseconds before {@code now}. */
  void load(ContentsReader in, long now, long age);

  /** Who wants to hear of the element last prepared, each listener once. */
  static <T> List<Consumer<? super T>> listenersOf(List<TermState<T>> terms) {
    return terms.stream()
        .<Consumer<? super T>>flatMap(term -> term.listeners().stream())
        .distinct()
        .toList();
  }
}
