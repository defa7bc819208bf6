package io.github.watermarks.spring.internal.request;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.series.Conventions;
import io.micrometer.common.KeyValue;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.ResponseContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMessage;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.reactive.function.client.ClientRequestObservationContext;
import org.springframework.web.reactive.function.client.ClientRequestObservationConvention;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.DefaultClientRequestObservationConvention;
import org.springframework.web.util.DisconnectedClientHelper;
import reactor.netty.Connection;
import reactor.netty.http.server.HttpServerResponse;

/**
 * What only a web stack's own types can tell. Each stack is in a class of its own, which is loaded
 * only if the application has that stack.
 */
final class WebStacks {
  private static final boolean HAS_SPRING_WEB = isPresent("org.springframework.http.HttpMessage");
  private static final boolean HAS_SERVLETS = isPresent("jakarta.servlet.http.HttpServletResponse");
  private static final boolean HAS_WEB_CLIENT =
      isPresent("org.springframework.web.reactive.function.client.ClientResponse");

  private static final boolean HAS_NETTY =
      isPresent("reactor.netty.http.server.HttpServerResponse");

  private WebStacks() {}

  /** Whether WebFlux or a WebClient has marked the exchange as cancelled. */
  static boolean isAborted(Observation.Context context) {
    return (HAS_SPRING_WEB && SpringWeb.isAborted(context))
        || (HAS_WEB_CLIENT && WebClients.isAborted(context));
  }

  static boolean isDisconnect(Throwable error) {
    return HAS_SPRING_WEB && SpringWeb.isDisconnect(error);
  }

  /** Whether a request to WebFlux failed since its client had gone. */
  static boolean lostItsClient(Observation.Context context) {
    return HAS_SPRING_WEB && context.getError() != null && SpringWeb.lostItsClient(context);
  }

  /** Whether a server has begun to answer. */
  static boolean isCommitted(Observation.Context context) {
    Object response = responseOf(context);
    return (HAS_SPRING_WEB && SpringWeb.isCommitted(response))
        || (HAS_SERVLETS && Servlets.isCommitted(response));
  }

  /**
   * A convention sets the tags at the start, before the route is known, and then not until the
   * stop.
   */
  static KeyValues tagsSoFar(Observation.Context context) {
    KeyValues tags = context.getLowCardinalityKeyValues();
    if (HAS_WEB_CLIENT && WebClients.isOne(context)) {
      return tags.and(WebClients.tagsOf(context));
    }
    String route = HAS_SPRING_WEB ? SpringWeb.routeOf(context) : null;
    route = route == null && HAS_SPRING_WEB && HAS_SERVLETS ? Servlets.routeOf(context) : route;
    String key =
        context.getLowCardinalityKeyValue("http.route") == null ? Conventions.ROUTE : "http.route";
    return route == null ? tags : tags.and(key, route.isEmpty() ? "root" : route);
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

  /** Before Spring 7, MVC keeps the headers of server-sent events back until the first event. */
  static boolean awaitsFirstEvent(Observation.Context context) {
    return HAS_SPRING_WEB && HAS_SERVLETS && Servlets.awaitsFirstEvent(context);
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

    static boolean isWebSocket(Observation.Context context) {
      return context instanceof ServerRequestObservationContext exchange
          && exchange.getCarrier() != null
          && exchange.getResponse() != null
          && "websocket".equalsIgnoreCase(exchange.getCarrier().getHeaders().getUpgrade())
          && (HttpStatus.SWITCHING_PROTOCOLS.equals(exchange.getResponse().getStatusCode())
              || (HAS_NETTY && Netty.hasUpgraded(exchange.getResponse())));
    }

    static boolean lostItsClient(Observation.Context context) {
      return context instanceof ServerRequestObservationContext exchange
          && exchange.getResponse() != null
          && (exchange.isConnectionAborted()
              || (HAS_NETTY && Netty.isClosed(exchange.getResponse())))
          && isDisconnect(requireNonNull(context.getError()));
    }

    static boolean isCommitted(@Nullable Object response) {
      return response instanceof ServerHttpResponse own && own.isCommitted();
    }

    static @Nullable String routeOf(Observation.Context context) {
      return context instanceof ServerRequestObservationContext exchange
          ? exchange.getPathPattern()
          : null;
    }
  }

  private static final class Netty {
    /**
     * It answers a handshake past Spring's response, which then has the default status and says
     * nothing of a body.
     */
    static boolean hasUpgraded(ServerHttpResponse response) {
      return NativeResponse.of(response) instanceof HttpServerResponse own
          && own.hasSentHeaders()
          && own.status().code() == HttpStatus.OK.value()
          && !own.responseHeaders().contains(HttpHeaders.CONTENT_LENGTH)
          && !own.responseHeaders().contains(HttpHeaders.TRANSFER_ENCODING);
    }

    static boolean isClosed(ServerHttpResponse response) {
      return NativeResponse.of(response) instanceof Connection connection
          && !connection.channel().isActive();
    }
  }

  private static final class Servlets {
    private static final String HANDLED =
        "org.springframework.web.servlet.DispatcherServlet.EXCEPTION";
    private static final String MAPPING = "org.springframework.web.servlet.HandlerMapping.";
    private static final Pattern EVENT_TYPES =
        Pattern.compile("\\.(SseEmitter|ServerSentEvent)\\b");

    static boolean awaitsFirstEvent(Observation.Context context) {
      if (!(context instanceof ReceiverContext<?> exchange
          && exchange.getCarrier() instanceof ServletRequest request
          && request.isAsyncStarted())) {
        return false;
      }
      return Set.of(MediaType.TEXT_EVENT_STREAM)
              .equals(request.getAttribute(MAPPING + "producibleMediaTypes"))
          || (request.getAttribute(MAPPING + "bestMatchingHandler") instanceof HandlerMethod handler
              && EVENT_TYPES
                  .matcher(handler.getMethod().getGenericReturnType().getTypeName())
                  .find());
    }

    static @Nullable Throwable failure(Observation.Context context) {
      if (!(context instanceof ReceiverContext<?> exchange
          && exchange.getCarrier() instanceof ServletRequest request)) {
        return null;
      }
      return request.getAttribute(HANDLED) instanceof Throwable handled
          ? handled
          : context.getError();
    }

    static boolean isCommitted(@Nullable Object response) {
      return response instanceof HttpServletResponse servlet && servlet.isCommitted();
    }

    static @Nullable String routeOf(Observation.Context context) {
      return context
              instanceof
              org.springframework.http.server.observation.ServerRequestObservationContext exchange
          ? exchange.getPathPattern()
          : null;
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
    private static final ClientRequestObservationConvention DEFAULT =
        new DefaultClientRequestObservationConvention();

    static boolean isOne(Observation.Context context) {
      return context instanceof ClientRequestObservationContext;
    }

    /** Only those that the application's own convention has too. */
    static List<KeyValue> tagsOf(Observation.Context context) {
      return DEFAULT.getLowCardinalityKeyValues((ClientRequestObservationContext) context).stream()
          .filter(tag -> context.getLowCardinalityKeyValue(tag.getKey()) != null)
          .toList();
    }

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
