package io.github.watermarks.spring.internal.latency;

import io.micrometer.observation.Observation;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.ResponseContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMessage;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.reactive.function.client.ClientRequestObservationContext;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.util.DisconnectedClientHelper;

/**
 * What only a web stack's own types can tell. Each stack is in a class of its own, which is loaded
 * only if the application has that stack.
 */
final class WebStacks {
  private static final boolean HAS_SPRING_WEB = isPresent("org.springframework.http.HttpMessage");
  private static final boolean HAS_SERVLETS = isPresent("jakarta.servlet.http.HttpServletResponse");
  private static final boolean HAS_WEB_CLIENT =
      isPresent("org.springframework.web.reactive.function.client.ClientResponse");

  private WebStacks() {}

  /** Whether WebFlux or a WebClient has marked the exchange as cancelled. */
  static boolean isAborted(Observation.Context context) {
    return (HAS_SPRING_WEB && SpringWeb.isAborted(context))
        || (HAS_WEB_CLIENT && WebClients.isAborted(context));
  }

  static boolean isDisconnect(Throwable error) {
    return HAS_SPRING_WEB && SpringWeb.isDisconnect(error);
  }

  /**
   * What went wrong in a servlet request, including what Spring MVC handles and does not record.
   */
  static @Nullable Throwable servletFailure(Observation.Context context) {
    return HAS_SERVLETS ? Servlets.failure(context) : null;
  }

  static boolean isWebSocket(Observation.Context context) {
    return (HAS_SPRING_WEB && SpringWeb.isWebSocket(context))
        || (HAS_SERVLETS && Servlets.isUpgrade(responseOf(context)));
  }

  /** That of the response, if there is one. */
  static @Nullable String contentType(Observation.Context context) {
    Object response = responseOf(context);
    if (response == null) {
      return null;
    }
    String type = HAS_SPRING_WEB ? SpringWeb.contentType(response) : null;
    type = type == null && HAS_SERVLETS ? Servlets.contentType(response) : type;
    return type == null && HAS_WEB_CLIENT ? WebClients.contentType(response) : type;
  }

  private static @Nullable Object responseOf(Observation.Context context) {
    return context instanceof ResponseContext<?> exchange ? exchange.getResponse() : null;
  }

  private static boolean isPresent(String className) {
    return ClassUtils.isPresent(className, WebStacks.class.getClassLoader());
  }

  private static final class SpringWeb {
    static boolean isAborted(Observation.Context context) {
      return context instanceof ServerRequestObservationContext exchange
          && exchange.isConnectionAborted();
    }

    static boolean isDisconnect(Throwable error) {
      return DisconnectedClientHelper.isClientDisconnectedException(error);
    }

    static @Nullable String contentType(Object response) {
      return response instanceof HttpMessage message
          ? message.getHeaders().getFirst(HttpHeaders.CONTENT_TYPE)
          : null;
    }

    /** Netty answers a handshake past Spring's response, which then has no error and no body. */
    static boolean isWebSocket(Observation.Context context) {
      return context instanceof ServerRequestObservationContext exchange
          && exchange.getCarrier() != null
          && exchange.getResponse() != null
          && "websocket".equalsIgnoreCase(exchange.getCarrier().getHeaders().getUpgrade())
          && contentType(exchange.getResponse()) == null;
    }
  }

  private static final class Servlets {
    private static final String HANDLED =
        "org.springframework.web.servlet.DispatcherServlet.EXCEPTION";

    static @Nullable Throwable failure(Observation.Context context) {
      if (!(context instanceof ReceiverContext<?> exchange
          && exchange.getCarrier() instanceof ServletRequest request)) {
        return null;
      }
      return request.getAttribute(HANDLED) instanceof Throwable handled
          ? handled
          : context.getError();
    }

    static boolean isUpgrade(@Nullable Object response) {
      return response instanceof HttpServletResponse servlet
          && servlet.getStatus() == HttpServletResponse.SC_SWITCHING_PROTOCOLS;
    }

    static @Nullable String contentType(Object response) {
      return response instanceof HttpServletResponse servlet ? servlet.getContentType() : null;
    }
  }

  private static final class WebClients {
    static boolean isAborted(Observation.Context context) {
      return context instanceof ClientRequestObservationContext exchange && exchange.isAborted();
    }

    static @Nullable String contentType(Object response) {
      return response instanceof ClientResponse reply
          ? reply.headers().asHttpHeaders().getFirst(HttpHeaders.CONTENT_TYPE)
          : null;
    }
  }
}
