package io.github.watermarks.calls;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

/** On real schedulers. */
@Isolated("it replaces the default schedulers")
class ThreadsTest {

  private static final Duration PATIENCE = ofSeconds(30);

  @AutoClose("dispose")
  private final Scheduler timers = Schedulers.newSingle("timers");

  @Test
  void aCallEndsWhenItsSchedulerIsDisposedBeforeOrAfterItBegan() {
    Mono<Object> call =
        AdaptiveTimeout.between(ofDays(1), ofDays(1)).scheduler(timers).build().apply(Mono.never());

    StepVerifier.create(call)
        .then(timers::dispose)
        .expectError(RejectedExecutionException.class)
        .verify(PATIENCE);
    StepVerifier.create(call).expectError(RejectedExecutionException.class).verify(PATIENCE);
  }

  @Test
  void aCallStillTimesOutWhenTheDefaultSchedulerIsReplaced() {
    StepVerifier.create(
            AdaptiveTimeout.between(ofMillis(300), ofMillis(300)).build().apply(Mono.never()))
        .then(Schedulers::resetFactory)
        .expectError(TimeoutException.class)
        .verify(PATIENCE);
  }

  @Test
  void aSecondAttemptThatBlocksHoldsUpNoTimer() {
    Hedge hedge = Hedge.builder().minCalls(1).budget(1).scheduler(timers).build();
    hedge.apply(Mono.just(1)).block();
    CountDownLatch bothBlock = new CountDownLatch(2);
    CountDownLatch timerRan = new CountDownLatch(1);
    Mono<Boolean> blocking =
        Mono.fromCallable(
            () -> {
              bothBlock.countDown();
              if (bothBlock.getCount() == 0) {
                timers.schedule(timerRan::countDown);
              }
              return timerRan.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            });

    StepVerifier.create(hedge.apply(blocking).subscribeOn(Schedulers.boundedElastic()))
        .expectNext(true)
        .verifyComplete();
  }

  @Test
  void aCallFromAnEventLoopIsHedgedWithNoOtherThread() {
    Hedge hedge = Hedge.builder().minCalls(1).budget(1).scheduler(timers).build();
    hedge.apply(Mono.just(1)).block();
    Queue<Mono<String>> servers =
        new ArrayDeque<>(
            List.of(Mono.never(), Mono.fromCallable(() -> Thread.currentThread().getName())));

    assertThat(hedge.apply(Mono.defer(servers::remove)).subscribeOn(timers).block(PATIENCE))
        .startsWith("timers");
  }
}
