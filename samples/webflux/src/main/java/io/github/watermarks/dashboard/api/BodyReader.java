package io.github.watermarks.dashboard;

import static org.springframework.http.HttpStatus.CONTENT_TOO_LARGE;

import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/** Reads a whole request body, and gives up as soon as it is known to be too large. */
@Component
class BodyReader {

  private final int maxBytes;

  BodyReader(Settings settings) {
    this.maxBytes = Math.toIntExact(settings.maxBody().toBytes());
  }

  Mono<byte[]> read(ServerHttpRequest request) {
    if (request.getHeaders().getContentLength() > maxBytes) {
      return Mono.error(tooLarge());
    }
    return DataBufferUtils.join(request.getBody(), maxBytes)
        .map(BodyReader::drain)
        .defaultIfEmpty(new byte[0])
        .onErrorMap(DataBufferLimitException.class, exceeded -> tooLarge());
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
