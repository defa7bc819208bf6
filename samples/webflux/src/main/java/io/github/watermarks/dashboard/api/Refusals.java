package io.github.watermarks.dashboard.api;

import static org.springframework.http.MediaType.APPLICATION_PROBLEM_JSON;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.UnsupportedMediaTypeStatusException;
import reactor.core.publisher.Mono;

/** Answers each refusal with a problem detail that names its cause. */
@RestControllerAdvice
class Refusals extends ResponseEntityExceptionHandler {

  @Override
  protected Mono<ResponseEntity<Object>> handleUnsupportedMediaTypeStatusException(
      UnsupportedMediaTypeStatusException refusal,
      HttpHeaders headers,
      HttpStatusCode status,
      ServerWebExchange exchange) {
    String cause =
        Objects.requireNonNullElse(refusal.getBody().getDetail(), "There is no Content-Type.");
    refusal.setDetail(cause + " Send application/json or application/x-ndjson.");
    return handleExceptionInternal(refusal, refusal.getBody(), headers, status, exchange);
  }

  /** Names the type, or an event stream's refusal would itself be sent as an event. */
  @Override
  protected Mono<ResponseEntity<Object>> createResponseEntity(
      @Nullable Object body,
      @Nullable HttpHeaders headers,
      HttpStatusCode status,
      ServerWebExchange exchange) {
    return Mono.just(
        ResponseEntity.status(status)
            .headers(headers)
            .contentType(APPLICATION_PROBLEM_JSON)
            .body(body));
  }
}
