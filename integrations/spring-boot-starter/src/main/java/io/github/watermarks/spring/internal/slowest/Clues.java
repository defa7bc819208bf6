package io.github.watermarks.spring.internal.slowest;

import io.micrometer.observation.Observation;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/** What helps to find a request again. Each is empty if the request has none. */
final class Clues {
  private static final int LONGEST_URL = 200;
  private static final List<String> URL_TAGS = List.of("http.url", "url.path", "url.full");
  private static final boolean HAS_TRACING =
      ClassUtils.isPresent("io.micrometer.tracing.Span", Clues.class.getClassLoader());

  /** The user, the query or fragment, and path parameters such as a session's id. */
  private static final Pattern SECRETS =
      Pattern.compile("(?<=^[a-zA-Z][\\w+.-]{0,20}://)[^/?#]*@|[?#].*|;[^/?#]*", Pattern.DOTALL);

  private Clues() {}

  static String url(Observation.Context context) {
    String url =
        URL_TAGS.stream()
            .flatMap(key -> Stream.ofNullable(context.getHighCardinalityKeyValue(key)))
            .map(tag -> SECRETS.matcher(tag.getValue()).replaceAll(""))
            .findFirst()
            .orElse("");
    return url.substring(0, Math.min(url.length(), LONGEST_URL));
  }

  static String traceId(Observation.Context context) {
    return HAS_TRACING ? Tracing.traceId(context) : "";
  }

  /** It is loaded only if the application has micrometer-tracing. */
  private static final class Tracing {
    /** The id of a trace that was not sampled would lead nowhere. */
    static String traceId(Observation.Context context) {
      TracingContext tracing = context.get(TracingContext.class);
      Span span = tracing == null ? null : tracing.getSpan();
      return span != null && Boolean.TRUE.equals(span.context().sampled())
          ? span.context().traceId()
          : "";
    }
  }
}
