package io.github.watermarks.dashboard.api;

import static org.springframework.http.HttpStatus.CONTENT_TOO_LARGE;

import io.github.watermarks.dashboard.Settings;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads a whole request body, and gives up as soon as it is known to be too large. */
@Component
class BodyReader {

  /** How long the rest of a body that is too large is read and thrown away. */
  private static final Duration LINGER = Duration.ofMillis(500);

  private final int maxBytes;

  BodyReader(Settings settings) {
    this.maxBytes = Math.toIntExact(settings.maxBody().toBytes());
  }

  Mono<byte[]> read(ServerHttpRequest request) {
    HttpHeaders headers = request.getHeaders();
    Flux<byte[]> pieces = request.getBody().map(BodyReader::drain);
    if (headers.getContentLength() > maxBytes) {
      // A client that waits for leave to send has sent nothing yet.
      return headers.containsHeader(HttpHeaders.EXPECT)
          ? Mono.error(tooLarge())
          : refuseAfter(pieces);
    }
    return pieces
        .publish(
            shared ->
                join(shared)
                    .onErrorResume(ResponseStatusException.class, tooLarge -> refuseAfter(shared)))
        .single();
  }

  /** Not {@code DataBufferUtils.join}, which releases the buffer that passes its limit twice. */
  private Mono<byte[]> join(Flux<byte[]> pieces) {
    return pieces
        .collect(ByteArrayOutputStream::new, this::append)
        .map(ByteArrayOutputStream::toByteArray);
  }

  /** Closing a connection with unread bytes resets it, and the client may then lose the status. */
  private Mono<byte[]> refuseAfter(Flux<byte[]> rest) {
    return rest.take(LINGER).then(Mono.error(tooLarge()));
  }

  private void append(ByteArrayOutputStream body, byte[] piece) {
    if (piece.length > maxBytes - body.size()) {
      throw tooLarge();
    }
    body.writeBytes(piece);
  }

  private ResponseStatusException tooLarge() {
    return new ResponseStatusException(
        CONTENT_TOO_LARGE, "A body has at most " + maxBytes + " bytes (dashboard.max-body).");
  }

  private static byte[] drain(DataBuffer buffer) {
    byte[] bytes = new byte[buffer.readableByteCount()];
    buffer.read(bytes);
    DataBufferUtils.release(buffer);
    return bytes;
  }
}
