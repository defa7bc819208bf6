package io.github.watermarks.calls;

import java.io.IOException;
import reactor.core.publisher.Mono;

/** What a server does for a while, in virtual time. */
enum Incident {
  HANGS("hangs"),
  REFUSES("refuses connections"),
  SLOW_BODY("sends the body 500 ms after the headers"),
  ANSWERS_503("answers 503"),
  ANSWERS_EMPTY("answers an empty 204"),
  SLOW("takes a second");

  final String words;

  Incident(String words) {
    this.words = words;
  }

  Mono<Long> answer(Traffic traffic) {
    return switch (this) {
      case HANGS -> Mono.never();
      case REFUSES -> Mono.error(new IOException("refused"));
      case SLOW_BODY -> traffic.healthy().then(traffic.after(500));
      case ANSWERS_503 -> traffic.healthy().then(Mono.error(new IOException("503")));
      case ANSWERS_EMPTY -> traffic.healthy().then(Mono.empty());
      case SLOW -> traffic.after(1000);
    };
  }
}
