package io.github.watermarks.spring.internal.latency;

import io.micrometer.observation.Observation;
import io.micrometer.observation.contextpropagation.ObservationThreadLocalAccessor;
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
  private final class Exchange {
    volatile @Nullable Observation observation;
    volatile @Nullable Throwable failure;

    void end(SignalType signal) {
      Observation open = observation;
      if (open == null || !handler.isUnderWay(open.getContext())) {
        return;
      }
      if (signal == SignalType.CANCEL
          && open.getContext() instanceof ServerRequestObservationContext context) {
        context.setConnectionAborted(true);
      }
      Throwable error = failure;
      if (error != null) {
        open.error(error);
      }
      open.stop();
    }
  }

  private final LatencyHandler handler;

  UnstoppedRequests(LatencyHandler handler) {
    this.handler = handler;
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
            context.get(Exchange.class).observation =
                context.getOrDefault(ObservationThreadLocalAccessor.KEY, null);
          }
          return chain.filter(exchange);
        });
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
