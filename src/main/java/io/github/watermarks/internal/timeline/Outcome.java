package io.github.watermarks.internal.timeline;

import org.jspecify.annotations.Nullable;

/** What one window did with an element. */
public enum Outcome {
  TAKEN(0),
  /** It was too late or too far ahead, and changed nothing. */
  IGNORED(1),
  /** It was taken by a count window that gave up its contents to do so. */
  TAKEN_ALONE(2),
  /** It failed the window's {@code where}, and only took its place. */
  LEFT_OUT(3);

  private final byte code;

  Outcome(int code) {
    this.code = (byte) code;
  }

  /** What stands for it in a log, for ever. */
  public byte code() {
    return code;
  }

  public static @Nullable Outcome ofCode(byte code) {
    for (Outcome outcome : values()) {
      if (outcome.code == code) {
        return outcome;
      }
    }
    return null;
  }
}
