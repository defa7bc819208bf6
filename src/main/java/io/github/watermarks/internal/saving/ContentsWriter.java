package io.github.watermarks.internal.saving;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Takes what a window holds. It runs none of the user's code, so a lock may be held. */
public interface ContentsWriter {

  /** Writes a whole number that is not negative. */
  void whole(long value);

  void signed(long value);

  default void flag(boolean value) {
    whole(value ? 1 : 0);
  }

  default void instant(Instant time) {
    signed(time.getEpochSecond());
    whole(time.getNano());
  }

  /** A flag, and then the time if there is one. */
  default void optional(@Nullable Instant time) {
    flag(time != null);
    if (time != null) {
      instant(time);
    }
  }

  void number(double value);

  /** Writes an element, or a value of a reduction. */
  void object(Object value);
}
