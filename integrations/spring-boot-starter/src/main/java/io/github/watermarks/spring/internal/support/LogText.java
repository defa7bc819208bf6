package io.github.watermarks.spring.internal.support;

/** Makes text from outside safe for a log. */
public final class LogText {
  private static final int LONGEST = 500;

  private LogText() {}

  /** One short line, since a message can quote a file, or a tag that a client chose. */
  public static String of(Object value) {
    String text = value.toString();
    String start = text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
    return start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
