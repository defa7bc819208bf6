package io.github.watermarks.spring.internal.request;

import io.micrometer.observation.Observation;
import io.micrometer.observation.contextpropagation.ObservationThreadLocalAccessor;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;

/**
 * Stops the observations that WebFlux forgets. It stops one in the last {@code beforeCommit}
 * action, which never runs once an earlier one has failed. Only a filter sees the observation, and
 * only a decorator sees the true end, so this is both.
 */
final class UnstoppedRequests implements HttpHandlerDecoratorFactory, WebFilter, Ordered {

  /**
   * Where Spring Cloud Gateway keeps the observation of its call, which it does not stop for a
   * client that leaves.
   */
  private static final String OF_A_GATEWAY = "gateway.observation";

  private final class Exchange {
    volatile @Nullable Observation observation;
    volatile Map<String, Object> attributes = Map.of();
    volatile @Nullable Throwable failure;

    void end(SignalType signal) {
      if (signal == SignalType.CANCEL
          && attributes.get(OF_A_GATEWAY) instanceof Observation call
          && isOpen(call)) {
        call.error(new CancellationException()).stop();
      }
      Observation own = observation;
      if (own == null || !isOpen(own)) {
        return;
      }
      if (signal == SignalType.CANCEL
          && own.getContext() instanceof ServerRequestObservationContext context) {
        context.setConnectionAborted(true);
      }
      Throwable error = failure;
      if (error != null) {
        own.error(error);
      }
      own.stop();
    }

    private boolean isOpen(Observation candidate) {
      return open.of(candidate.getContext()) != null;
    }
  }

  private final OpenRequests open;

  UnstoppedRequests(OpenRequests open) {
    this.open = open;
  }

  @Override
  public HttpHandler apply(HttpHandler delegate) {
    return (request, response) -> {
      Exchange exchange = new Exchange();
      return delegate
          .handle(request, response)
          .doOnError(failure -> exchange.failure = failure)
          .doFinally(exchange::end)
          .contextWrite(context -> context.put(Exchange.class, exchange));
    };
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    return Mono.deferContextual(
        context -> {
          if (context.hasKey(Exchange.class)) {
            Exchange own = context.get(Exchange.class);
            own.observation = context.getOrDefault(ObservationThreadLocalAccessor.KEY, null);
            own.attributes = exchange.getAttributes();
          }
          return chain.filter(exchange);
        });
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
