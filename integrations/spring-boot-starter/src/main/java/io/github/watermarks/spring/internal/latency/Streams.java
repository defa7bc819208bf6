package io.github.watermarks.spring.internal.latency;

import io.micrometer.observation.Observation;
import io.micrometer.observation.transport.ResponseContext;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMessage;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.reactive.function.client.ClientResponse;

/**
 * Recognises event streams and WebSockets, which last as long as their client and so are no
 * latency. Each web stack is in a class of its own, which is loaded only if the application has
 * that stack.
 */
final class Streams {

  private static final String EVENT_STREAM = "text/event-stream";

  private static final boolean HAS_SPRING_WEB = isPresent("org.springframework.http.HttpMessage");
  private static final boolean HAS_SERVLETS = isPresent("jakarta.servlet.http.HttpServletResponse");
  private static final boolean HAS_WEB_CLIENT =
      isPresent("org.springframework.web.reactive.function.client.ClientResponse");

  private Streams() {}

  static boolean isStream(Observation.Context context) {
    Object response =
        context instanceof ResponseContext<?> exchange ? exchange.getResponse() : null;
    return response != null
        && ((HAS_SPRING_WEB && SpringWeb.isStream(context, response))
            || (HAS_SERVLETS && Servlets.isStream(response))
            || (HAS_WEB_CLIENT && WebClients.isStream(response)));
  }

  private static boolean isEventStream(@Nullable String contentType) {
    return contentType != null
        && contentType.regionMatches(true, 0, EVENT_STREAM, 0, EVENT_STREAM.length());
  }

  private static boolean isPresent(String className) {
    return ClassUtils.isPresent(className, Streams.class.getClassLoader());
  }

  private static final class SpringWeb {
    static boolean isStream(Observation.Context context, Object response) {
      if (!(response instanceof HttpMessage message)) {
        return false;
      }
      return isEventStream(message.getHeaders().getFirst(HttpHeaders.CONTENT_TYPE))
          || isWebSocket(context);
    }

    /** Netty answers a handshake past Spring's response, which then has no error and no body. */
    private static boolean isWebSocket(Observation.Context context) {
      return context instanceof ServerRequestObservationContext exchange
          && exchange.getCarrier() != null
          && exchange.getResponse() != null
          && "websocket".equalsIgnoreCase(exchange.getCarrier().getHeaders().getUpgrade())
          && !exchange.getResponse().getHeaders().containsHeader(HttpHeaders.CONTENT_TYPE);
    }
  }

  private static final class Servlets {
    static boolean isStream(Object response) {
      return response instanceof HttpServletResponse servlet
          && (servlet.getStatus() == HttpServletResponse.SC_SWITCHING_PROTOCOLS
              || isEventStream(servlet.getContentType()));
    }
  }

  private static final class WebClients {
    static boolean isStream(Object response) {
      return response instanceof ClientResponse reply
          && isEventStream(reply.headers().asHttpHeaders().getFirst(HttpHeaders.CONTENT_TYPE));
    }
  }
}
