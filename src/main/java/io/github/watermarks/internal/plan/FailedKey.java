package io.github.watermarks.internal.plan;

import java.util.Arrays;

/** Names the key that a failure belongs to. It is added as suppressed, so the type is kept. */
public final class FailedKey extends RuntimeException {

  private static final long serialVersionUID = 1;
  private static final int LONGEST_KEY = 200;

  /** An exception that is kept in a constant and thrown again and again must not grow. */
  private static final int MOST_NOTES = 8;

  private FailedKey(String message) {
    super(message, null, false, false);
  }

  public static <X extends Throwable> X addTo(X failure, Object key) {
    if (key == OnlyKey.INSTANCE) {
      return failure;
    }
    String message = "for the key " + printable(key);
    Throwable[] notes = failure.getSuppressed();
    if (notes.length < MOST_NOTES
        && Arrays.stream(notes).noneMatch(note -> message.equals(note.getMessage()))) {
      failure.addSuppressed(new FailedKey(message));
    }
    return failure;
  }

  /** One short line, since keys come from users and end up in logs. */
  private static String printable(Object key) {
    String text;
    try {
      text = "" + key;
    } catch (RuntimeException broken) {
      text = "of " + key.getClass();
    }
    String start = text.length() > LONGEST_KEY ? text.substring(0, LONGEST_KEY) + "..." : text;
    return start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
