package io.github.watermarks.spring.internal.support;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and shows URLs that may hold a secret. */
public final class Urls {

  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z]+://");

  private Urls() {}

  public static URI parse(String text, String property) {
    try {
      return new URI(text.strip());
    } catch (URISyntaxException quotesTheText) {
      throw Settings.invalid(
          property,
          "a valid URL",
          "one with a flaw at character " + (quotesTheText.getIndex() + 1));
    }
  }

  /**
   * A password may have any character, so all up to the last {@code @} goes. One with a comma has
   * cut its list in two, and is then where the port would be.
   */
  public static String withoutSecrets(URI url) {
    String text = url.toString();
    Matcher scheme = SCHEME.matcher(text);
    String start = scheme.lookingAt() ? scheme.group() : "";
    String rest = text.substring(Math.max(start.length(), text.lastIndexOf('@') + 1));
    return start
        + rest.replaceFirst("[?#].*", "").replaceFirst("^([^/:\\[]*):(?!\\d+(/|$)).*", "$1");
  }
}
