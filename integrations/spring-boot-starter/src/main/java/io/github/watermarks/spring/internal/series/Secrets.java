package io.github.watermarks.spring.internal.series;

import java.util.regex.Pattern;

/** Takes out of a tag what may be a secret. */
final class Secrets {

  private static final Pattern USER = Pattern.compile("(?<=://)[^/?#]*@");

  private Secrets() {}

  /**
   * A path or URL loses its user, its query, its fragment and its path parameters. Other text
   * stays.
   */
  static String outOf(String value) {
    if (!value.startsWith("/") && !value.contains("://")) {
      return value;
    }
    StringBuilder kept = new StringBuilder();
    int braces = 0;
    boolean isParameter = false;
    // A variable's pattern in braces may have any of those characters.
    for (char each : USER.matcher(value).replaceAll("").toCharArray()) {
      if (braces == 0 && (each == '?' || each == '#')) {
        break;
      }
      braces = Math.max(0, braces + (each == '{' ? 1 : each == '}' ? -1 : 0));
      isParameter = each != '/' && (isParameter || (each == ';' && braces == 0));
      if (!isParameter) {
        kept.append(each);
      }
    }
    return kept.toString();
  }
}
