package io.github.watermarks.dashboard.api;

import static org.springframework.http.HttpStatus.BAD_REQUEST;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.UnexpectedEndOfInputException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Reads finite numbers, or says what is wrong and where. It goes token by token, because binding to
 * doubles would turn {@code "1"} into 1 and {@code 1e999} into infinity.
 */
final class NumberParser {

  /** NaN and Infinity are let in only to be refused by name. */
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private NumberParser() {}

  static List<Double> array(byte[] body) {
    return parse(
        body,
        (parser, values) -> {
          if (parser.nextToken() != JsonToken.START_ARRAY) {
            throw unexpected("an array of numbers", parser);
          }
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            values.add(number(parser, values.size() + 1));
          }
          if (parser.nextToken() != null) {
            throw unexpected("nothing after the array", parser);
          }
        });
  }

  static List<Double> lines(byte[] body) {
    return parse(
        body,
        (parser, values) -> {
          int lastLine = 0;
          while (parser.nextToken() != null) {
            int line = parser.currentTokenLocation().getLineNr();
            if (line == lastLine) {
              throw unexpected("one number on a line", parser);
            }
            lastLine = line;
            values.add(number(parser, values.size() + 1));
          }
        });
  }

  /** Jackson detects the encoding, and skips a byte-order mark and any kind of line end. */
  private static List<Double> parse(byte[] body, BiConsumer<JsonParser, List<Double>> grammar) {
    try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), body)) {
      List<Double> values = new ArrayList<>();
      try {
        grammar.accept(parser, values);
      } catch (JacksonException broken) {
        throw broken(
            broken, Objects.requireNonNullElse(broken.getLocation(), parser.currentLocation()));
      }
      return values;
    } catch (JacksonException undecodable) {
      throw new ResponseStatusException(BAD_REQUEST, "The body is not Unicode text.", undecodable);
    }
  }

  private static double number(JsonParser parser, int ordinal) {
    if (!parser.currentToken().isNumeric() || !Double.isFinite(parser.getDoubleValue())) {
      throw unexpected("a finite number as value " + ordinal, parser);
    }
    return parser.getDoubleValue();
  }

  private static ResponseStatusException unexpected(String expected, JsonParser parser) {
    JsonToken token = parser.currentToken();
    if (token == null) {
      return refusal("Expected " + expected + ", but the body is empty", parser.currentLocation());
    }
    String found =
        switch (token) {
          case VALUE_STRING -> "text";
          case START_ARRAY -> "an array";
          case START_OBJECT -> "an object";
          default -> parser.getString();
        };
    return refusal("Expected " + expected + ", but found " + found, parser.currentTokenLocation());
  }

  private static ResponseStatusException broken(JacksonException cause, TokenStreamLocation where) {
    // Jackson's own words are about its sources and settings, which would mislead a client.
    String reason =
        cause instanceof UnexpectedEndOfInputException
            ? "it ends too soon"
            : cause instanceof StreamConstraintsException
                ? "a value is past the greatest length"
                : "a character or word is out of place";
    return refusal("Broken JSON: " + reason, where);
  }

  private static ResponseStatusException refusal(String cause, TokenStreamLocation where) {
    return new ResponseStatusException(
        BAD_REQUEST,
        cause
            + " (line "
            + where.getLineNr()
            + ", column "
            + where.getColumnNr()
            + "). Nothing was stored.");
  }
}
