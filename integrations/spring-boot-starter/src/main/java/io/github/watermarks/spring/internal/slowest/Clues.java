package io.github.watermarks.spring.internal.slowest;

import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** What helps to find a request again. Each is empty if the request has none. */
final class Clues {

  private static final List<String> URL_TAGS =
      List.of("http.url", "url.path", "url.full", "http.uri");
  private static final boolean HAS_TRACING =
      ClassUtils.isPresent("io.micrometer.tracing.Span", Clues.class.getClassLoader());

  private Clues() {}

  /** As it is, with its secrets. */
  static String url(Observation.Context context) {
    return URL_TAGS.stream()
        .flatMap(key -> Stream.ofNullable(context.getHighCardinalityKeyValue(key)))
        .map(KeyValue::getValue)
        .findFirst()
        .orElse("");
  }

  /** Only its class, since a message may quote anything. */
  static String exception(@Nullable Throwable failure) {
    return failure == null
        ? ""
        : failure.getClass().isAnonymousClass()
            ? failure.getClass().getName()
            : failure.getClass().getSimpleName();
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
