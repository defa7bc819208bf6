package io.github.watermarks.core.state;

import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One statistic over one window, as a term of a {@link WindowState}. */
public interface TermState<T> {

  /** What became of an element. Logs store the ordinals, so they must not change. */
  enum Fate {
    TAKEN,
    IGNORED,
    /** It was taken by a count window that gave up its contents to do so. */
    TAKEN_ALONE
  }

  /** The fate of the element last prepared. */
  Fate fate();

  /** Makes a term that can ignore elements ignore the one last prepared. */
  default void ignore() {}

  /** Stores an element so that it meets the same fate again, and tells no listener. */
  void replay(T element, Fate fate);

  /** Who wants to hear of the element last prepared, if this term ignored it. */
  default @Nullable Consumer<? super T> listener() {
    return null;
  }

  /** The highest timestamp so far, in event time. */
  default @Nullable Instant newest() {
    return null;
  }

  /** Writes what the window holds as of the last advance, as docs/snapshot-format.md specifies. */
  void save(ContentsWriter out);

  /** Fills a new term with contents that were saved {@code age} nanoseconds before {@code now}. */
  void load(ContentsReader in, long now, long age);
}
