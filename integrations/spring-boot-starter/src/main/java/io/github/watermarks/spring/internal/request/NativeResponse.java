package io.github.watermarks.spring.internal.request;

import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.AbstractServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;

/** Finds the server's own response behind that of WebFlux. */
public final class NativeResponse {

  private NativeResponse() {}

  /** Null if there is no server, as in a test. Spring's own method for this would throw. */
  public static @Nullable Object of(ServerHttpResponse response) {
    ServerHttpResponse inner = response;
    while (inner instanceof ServerHttpResponseDecorator decorator) {
      inner = decorator.getDelegate();
    }
    return inner.getClass().getName().startsWith("org.springframework.http.server.reactive.")
            && inner instanceof AbstractServerHttpResponse own
        ? own.getNativeResponse()
        : null;
  }
}
