package io.github.watermarks.spring.internal.loop;

import io.github.watermarks.spring.internal.request.NativeResponse;
import io.github.watermarks.spring.internal.request.OpenRequests;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import io.netty.util.AttributeKey;
import java.util.Optional;
import org.springframework.core.Ordered;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;

/**
 * Finds Reactor Netty's event loops, whichever the server was given, and tells each request how
 * long it has waited.
 */
final class LoopFilter implements WebFilter, Ordered {

  private static final AttributeKey<Boolean> HAS_SERVED =
      AttributeKey.valueOf(LoopFilter.class, "hasServed");

  private final EventLoops loops;
  private final OpenRequests open;

  LoopFilter(EventLoops loops, OpenRequests open) {
    this.loops = loops;
    this.open = open;
  }

  /** It is deferred, since the observation starts with the subscription. */
  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    return Mono.defer(
        () -> {
          if (NativeResponse.of(exchange.getResponse()) instanceof Connection connection) {
            note(connection.channel(), exchange);
          }
          return chain.filter(exchange);
        });
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  private void note(Channel channel, ServerWebExchange exchange) {
    EventLoop loop = channel.eventLoop();
    if (!loops.watches(loop)) {
      loops.watch(loop);
      Optional.ofNullable(loop.parent()).ifPresent(group -> group.forEach(loops::watch));
    }
    // Under HTTP/2 a request has a channel of its own, whose parent is the connection.
    Channel socket =
        channel.parent() == null || channel.parent() instanceof ServerChannel
            ? channel
            : channel.parent();
    long waited = loops.waitOn(loop, socket.attr(HAS_SERVED).setIfAbsent(true) == null);
    if (waited > 0) {
      ServerRequestObservationContext.findCurrent(exchange.getAttributes())
          .ifPresent(context -> open.hasWaited(context, waited));
    }
  }
}
