package io.github.watermarks.dashboard.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.springframework.http.HttpStatus.BAD_REQUEST;

import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ResponseStatusException;

/** Reads the name of a series from a request's path. */
final class SeriesNames {

  /** Among the segments and separators of {@code /api/series/name}. */
  private static final int POSITION = 5;

  private SeriesNames() {}

  /** A path variable would drop all from a semicolon on, and merge all bytes that are no UTF-8. */
  static String of(ServerHttpRequest request) {
    String segment = request.getPath().pathWithinApplication().elements().get(POSITION).value();
    byte[] bytes = URLDecoder.decode(segment.replace("+", "%2B"), ISO_8859_1).getBytes(ISO_8859_1);
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException malformed) {
      throw new ResponseStatusException(
          BAD_REQUEST, "A series name has to be percent-encoded UTF-8.", malformed);
    }
  }

  /** The name, if a series may have it. */
  static String usable(ServerHttpRequest request, int maxLength) {
    String name = of(request);
    if (name.codePointCount(0, name.length()) > maxLength) {
      throw new ResponseStatusException(
          BAD_REQUEST, "A series name has at most " + maxLength + " characters.");
    }
    // A browser cannot ask for the series "." or "..", since it resolves them as paths.
    if (name.isBlank()
        || name.equals(".")
        || name.equals("..")
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new ResponseStatusException(
          BAD_REQUEST,
          "A series name cannot be blank, \".\" or \"..\", or hold control characters.");
    }
    return name;
  }
}
