package io.github.watermarks.internal.timeline;

import io.github.watermarks.internal.time.Judgement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one window did with an element. */
public enum Outcome {
  TAKEN(0, Judgement.TAKEN, false),
  /** It was late, or else far ahead. Telling which takes no clock. */
  IGNORED(1, Judgement.FAR_AHEAD, false),
  AFRESH(2, Judgement.AFRESH, false),
  /** It failed the window's {@code where}, and only took its place. */
  LEFT_OUT(3, Judgement.TAKEN, true),
  AHEAD(4, Judgement.AHEAD, false),
  AFRESH_LEFT_OUT(5, Judgement.AFRESH, true);

  private static final List<Outcome> ALL = List.of(values());

  private final byte code;
  final Judgement judgement;
  final boolean leftOut;

  Outcome(int code, Judgement judgement, boolean leftOut) {
    this.code = (byte) code;
    this.judgement = judgement;
    this.leftOut = leftOut;
  }

  static Outcome of(Judgement judgement, boolean leftOut) {
    return switch (judgement) {
      case TAKEN -> leftOut ? LEFT_OUT : TAKEN;
      case AFRESH -> leftOut ? AFRESH_LEFT_OUT : AFRESH;

      case AHEAD -> AHEAD;
      case LATE, EXPIRED, FAR_AHEAD -> IGNORED;
    };
  }

  public boolean ignores() {
    return judgement.ignores();
  }

  public boolean startsAfresh() {
    return judgement == Judgement.AFRESH;
  }

  /** What a replay has to do. */
  Judgement judgementOf(boolean isLate) {
    return isLate && judgement != Judgement.AFRESH ? Judgement.LATE : judgement;
  }

  /** What stands for it in a log, for ever. */
  public byte code() {
    return code;
  }

  public static @Nullable Outcome ofCode(byte code) {
    return code >= 0 && code < ALL.size() ? ALL.get(code) : null;
  }
}
