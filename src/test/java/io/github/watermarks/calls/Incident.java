package io.github.watermarks.calls;

import java.io.IOException;
import reactor.core.publisher.Mono;

/** What a server does for a while. */
enum Incident {
  MISSES_ITS_CACHE,
  HAS_ONE_HUNG_POD,
  HANGS,
  IS_BUSY,
  GETS_LITTLE_TRAFFIC,
  STALLS_NOW_AND_THEN,
  TAKES_A_SECOND,
  REFUSES,
  ANSWERS_503,
  ANSWERS_EMPTY;

  Mono<Long> call(Traffic traffic, boolean isSick) {
    Mono<Long> healthy = traffic.healthy();
    Mono<Long> sick =
        switch (this) {
          // A second attempt misses the cache too.
          case MISSES_ITS_CACHE ->
              traffic.random.nextDouble() < 0.03 ? traffic.after(300) : healthy;
          case HAS_ONE_HUNG_POD ->
              Mono.defer(() -> traffic.random.nextInt(5) == 0 ? Mono.never() : healthy);
          case HANGS -> Mono.never();
          case IS_BUSY -> traffic.queued();
          case GETS_LITTLE_TRAFFIC -> healthy;
          case STALLS_NOW_AND_THEN ->
              Mono.defer(() -> traffic.random.nextDouble() < 0.02 ? traffic.after(1000) : healthy);
          case TAKES_A_SECOND -> traffic.after(1000);
          case REFUSES -> Mono.error(new IOException("refused"));
          case ANSWERS_503 -> healthy.then(Mono.error(new IOException("503")));
          case ANSWERS_EMPTY -> healthy.then(Mono.empty());
        };
    return isSick || this == IS_BUSY ? sick : healthy;
  }

  double perSecond(boolean isSick) {
    return switch (this) {
      case IS_BUSY -> isSick ? 150 : 80;
      case GETS_LITTLE_TRAFFIC -> 1.5;
      default -> 200;
    };
  }

  int fixedDelay() {
    return this == IS_BUSY ? 60 : 16;
  }

  int fixedTimeout() {
    return switch (this) {
      case MISSES_ITS_CACHE -> 600;
      case IS_BUSY -> 200;
      default -> 60;
    };
  }
}
