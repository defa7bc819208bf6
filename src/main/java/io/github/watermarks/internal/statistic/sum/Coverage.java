package io.github.watermarks.internal.statistic.sum;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static io.github.watermarks.internal.store.Stamps.later;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.window.WindowSpec;

/**
 * The time that a rate is over: its window, but no further back than the <em>start</em>.
 *
 * <p>In event time nobody saw the start. The elements at the first timestamp took some time to come
 * about, and the best guess for that is the gap to the second timestamp. Until there is one, they
 * count over the whole window.
 */
final class Coverage {
  private static final int NOT_STARTED = 0;
  private static final int STARTED = 1;
  private static final int STARTED_WITH_GAP = 2;

  private final WindowSpec<?> window;

  private boolean started;

  /** The earliest moment that the window has seen, or a later one that it no longer covers. */
  private long first;

  /** From the first timestamp to the second, or 0 while there is just one. */
  private long gap;

  Coverage(WindowSpec<?> window) {
    this.window = window;
  }

  void observe(long time, long horizon) {
    if (!started) {
      started = true;
      first = time;
    } else if (isAfter(first, time)) {
      gap = first - time;
      first = time;
    } else {
      noteLater(time);
    }
    // Dragged along behind the horizon, since stamps that are too far apart do not compare.
    first = later(first, horizon - window.step());
  }

  /** In stamps. {@code whole} is what the window reaches over, up to the present. */
  long upTo(long present, long whole) {
    long seen = present - later(first, present - whole);
    if (!guessesStart()) {
      return seen;
    }
    if (gap == 0) {
      return Math.max(seen, Math.min(whole, window.span()));
    }
    return gap >= whole - seen ? whole : seen + gap;
  }

  void save(ContentsWriter out, long present) {
    long reach = window.span() + window.step();
    long age = Math.max(0, present - later(first, present - reach));
    boolean withGap = guessesStart() && age < reach;
    out.whole(!started ? NOT_STARTED : withGap ? STARTED_WITH_GAP : STARTED);
    if (started) {
      out.whole(age);
      if (withGap) {
        out.whole(Math.min(gap, reach));
      }
    }
  }

  /** Returns false if the gap was not saved, and has to be found by {@link #noteLater}. */
  boolean load(ContentsReader in, long present) {
    long reach = window.span() + window.step();
    long form = in.whole(NOT_STARTED, STARTED_WITH_GAP);
    started = form != NOT_STARTED;
    long age = started ? in.whole(0, reach) : 0;
    first = present - age;
    gap = form == STARTED_WITH_GAP ? in.whole(0, reach) : 0;
    return form == STARTED_WITH_GAP || age == 0 || !guessesStart();
  }

  void noteLater(long time) {
    if (isAfter(time, first) && (gap == 0 || time - first < gap)) {
      gap = time - first;
    }
  }

  private boolean guessesStart() {
    return !window.kind().isInOrder();
  }
}
