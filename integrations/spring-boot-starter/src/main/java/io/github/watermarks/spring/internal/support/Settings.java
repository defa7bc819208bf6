package io.github.watermarks.spring.internal.support;

import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.core.env.Environment;

/** Checks properties, with messages that name the property and its value. */
public final class Settings {
  private static final Duration LONGEST = Duration.ofDays(366);

  private Settings() {}

  /** Durations are bound as text, since Boot takes a bare number for milliseconds. */
  public static Duration duration(String text, int leastMillis, String name) {
    Duration value = withUnit(text.strip());
    if (value == null
        || value.toNanosPart() % 1_000_000 != 0
        || value.compareTo(Duration.ofMillis(leastMillis)) < 0
        || value.compareTo(LONGEST) > 0) {
      throw invalid(name, "from " + leastMillis + "ms to 366d, with a unit as in 30s or 1m", text);
    }
    return value;
  }

  /** Each entry once, less the blank one that a stray comma leaves. */
  public static <T> List<T> entries(Collection<? extends @Nullable T> list) {
    return list.stream()
        .<T>flatMap(Stream::ofNullable)
        .filter(entry -> !entry.toString().isBlank())
        .distinct()
        .toList();
  }

  public static void require(boolean condition, String name, String requirement, Object value) {
    if (!condition) {
      throw invalid(name, requirement, value);
    }
  }

  /** The message quotes no value. */
  public static void requireHeaders(Map<String, String> headers, String name) {
    headers.forEach(
        (header, value) -> {
          try {
            HttpRequest.newBuilder().header(header, value);
          } catch (IllegalArgumentException quotesTheValue) {
            throw invalid(
                name + "." + LogText.of(header),
                "a header that a client may send, on one line",
                "not");
          }
        });
  }

  /** With a misspelt property, an alert would stay quiet through an incident. */
  public static void refuseUnknown(Environment environment, String name, Bindable<?> type) {
    Binder.get(environment)
        .bind(
            "watermarks." + name,
            type,
            new NoUnboundElementsBindHandler(
                BindHandler.DEFAULT, new UnboundElementsSourceFilter()));
  }

  public static IllegalArgumentException invalid(String name, String requirement, Object value) {
    return new IllegalArgumentException(
        "watermarks." + name + " must be " + requirement + ", but was " + value);
  }

  /** Null if it is no duration, or has no unit. */
  public static @Nullable Duration withUnit(String text) {
    try {
      return text.matches("[+-]?\\d*") ? null : DurationStyle.detectAndParse(text);
    } catch (IllegalArgumentException | ArithmeticException noDuration) {
      return null;
    }
  }
}
