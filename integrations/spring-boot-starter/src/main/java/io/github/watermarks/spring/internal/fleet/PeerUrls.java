package io.github.watermarks.spring.internal.fleet;

import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which URLs a peer may have, and how they are shown and reached. */
final class PeerUrls {
  /** Docker Compose gives such names. {@link URI} sees no host in them, and Tomcat refuses them. */
  private static final Pattern WITH_UNDERSCORE = Pattern.compile("([\\w.-]*_[\\w.-]*)(:\\d{1,5})?");

  private PeerUrls() {}

  /** What the URL has to be and is not, if anything. */
  static @Nullable String flawOf(URI url) {
    boolean secure = "https".equalsIgnoreCase(url.getScheme());
    boolean byAddress = url.getHost() == null && underscored(url).matches();
    if (secure && byAddress) {
      return "https URLs with no underscore in the host's name, which no certificate can have";
    }
    boolean usable =
        (secure || "http".equalsIgnoreCase(url.getScheme()))
            && (url.getHost() != null || byAddress)
            && !url.toString().contains("@")
            && url.getRawQuery() == null
            && url.getRawFragment() == null;
    return usable ? null : "http or https URLs with a host, and no user, query or fragment";
  }

  /**
   * A URL with no flaw, as the JDK's client can use it and with no slash at its end. It may block.
   */
  static String reachable(URI url) throws UnknownHostException {
    String text = url.toString();
    Matcher name = underscored(url);
    if (name.matches()) {
      String address = InetAddress.getByName(name.group(1)).getHostAddress();
      text =
          text.replaceFirst(
              Pattern.quote(name.group(1)), address.contains(":") ? "[" + address + "]" : address);
    }
    return text.replaceFirst("/+$", "");
  }

  private static Matcher underscored(URI url) {
    return WITH_UNDERSCORE.matcher(Objects.toString(url.getRawAuthority(), ""));
  }
}
