package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.publisher.TestPublisher;
import reactor.test.subscriber.TestSubscriber;

/** The timer behind live flows and changes. */
class TimerTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> window = Window.time(ofSeconds(10), clock);
  private final TestPublisher<Integer> source = TestPublisher.create();
  private final TestSubscriber<Optional<Integer>> subscriber = TestSubscriber.create();

  @Test
  void oneTimerServesManyElementsAndNoneAnEmptyWindow() {
    live(window).subscribe(subscriber);
    assertThat(clock.pending()).isZero();

    for (int i = 0; i < 1000; i++) {
      source.next(i);
      clock.advance(ofMillis(1));
    }
    clock.advance(ofSeconds(10));

    assertThat(subscriber.getReceivedOnNext()).endsWith(Optional.of(999), Optional.empty());
    assertThat(clock.scheduled()).isEqualTo(2);
    assertThat(clock.pending()).isZero();
  }

  @Test
  void aResultEndsOnTimeWhenTheWindowDropsBelowItsMinCount() {
    live(window.minCount(2)).subscribe(subscriber);
    source.next(1);
    clock.advance(ofSeconds(4));
    source.next(9);

    clock.advance(ofSeconds(6).minusNanos(1));
    assertThat(subscriber.getReceivedOnNext()).containsExactly(Optional.of(9));
    clock.advance(ofNanos(1));
    assertThat(subscriber.getReceivedOnNext()).containsExactly(Optional.of(9), Optional.empty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"complete", "error", "cancel"})
  void noTimerOutlivesTheFlowEvenWithAResultUndelivered(String ending) {
    TestSubscriber<Optional<Integer>> stalled = TestSubscriber.builder().initialRequest(0).build();
    live(window).subscribe(stalled);
    source.next(1);
    assertThat(clock.pending()).isOne();

    switch (ending) {
      case "complete" -> source.complete();
      case "error" -> source.error(new IOException("source"));
      default -> stalled.cancel();
    }

    assertThat(clock.pending()).isZero();
  }

  @Test
  void aTrackerHasOneTimerForAllSubscribersAndNoneWithout() {
    HighWaterMark<Integer> mark = HighWaterMark.of(window);
    mark.newHigh().subscribe();
    mark.store(1);
    assertThat(clock.scheduled()).isZero();

    Disposable first = mark.changes().subscribe();
    Disposable second = mark.changes().subscribe();
    first.dispose();
    assertThat(clock.pending()).isOne();
    second.dispose();

    assertThat(clock.pending()).isZero();
    assertThat(clock.scheduled()).isOne();
  }

  @Test
  void resetStopsTheTimer() {
    HighWaterMark<Integer> mark = HighWaterMark.of(window);
    mark.changes().subscribe(subscriber);
    mark.store(1);

    mark.reset();

    assertThat(clock.pending()).isZero();
    assertThat(subscriber.getReceivedOnNext())
        .containsExactly(Optional.empty(), Optional.of(1), Optional.empty());
  }

  @Test
  void anExpiryThatAReaderSawFirstStillReachesSubscribers() {
    HighWaterMark<Integer> mark = HighWaterMark.of(window);
    mark.store(1);
    mark.changes().subscribe(subscriber);
    clock.shift(ofSeconds(10).toNanos());
    assertThat(mark.value()).isEmpty();

    clock.advance(ofSeconds(10));

    assertThat(subscriber.getReceivedOnNext()).containsExactly(Optional.of(1), Optional.empty());
  }

  @Test
  void aDelayNearTheLongestDoesNotFireAtOnce() {
    clock.advance(ofDays(1));
    live(Window.time(ofNanos(Long.MAX_VALUE - 1), clock)).subscribe(subscriber);
    source.next(1);
    clock.advance(ofDays(1));

    assertThat(subscriber.getReceivedOnNext()).containsExactly(Optional.of(1));
    assertThat(clock.scheduled()).isOne();
  }

  @Test
  void aRejectedTimerFailsALiveFlow() {
    live(Window.time(ofSeconds(1), Schedulers.immediate())).subscribe(subscriber);
    source.next(1);

    assertThat(subscriber.getReceivedOnNext()).containsExactly(Optional.of(1));
    assertThat(subscriber.expectTerminalError()).isInstanceOf(RejectedExecutionException.class);
    source.assertCancelled();
  }

  @Test
  void aRejectedTimerFailsTheSubscriberButNotTheStore() {
    Scheduler disposed = Schedulers.newSingle("disposed");
    disposed.dispose();
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofDays(1), disposed));
    mark.changes().subscribe(subscriber);

    assertThat(mark.store(1)).isTrue();

    assertThat(subscriber.expectTerminalError()).isInstanceOf(RejectedExecutionException.class);
    assertThat(mark.value()).contains(1);
  }

  @Test
  void cancellingDoesNotInterruptASubscriberThatTheTimerIsCalling() throws Exception {
    Scheduler real = Schedulers.newBoundedElastic(1, 9, "timer");
    CountDownLatch entered = new CountDownLatch(1);
    CompletableFuture<Void> cancelled = new CompletableFuture<>();
    CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
    try {
      Disposable flow =
          live(Window.time(ofMillis(1), real))
              .filter(Optional::isEmpty)
              .subscribe(
                  expiry -> {
                    entered.countDown();
                    cancelled.join();
                    interrupted.complete(Thread.currentThread().isInterrupted());
                  });
      // On another thread, in case the expiry comes so soon that the sender is left to deliver it.
      CompletableFuture<?> sending = CompletableFuture.runAsync(() -> source.next(1));
      entered.await();
      flow.dispose();
      cancelled.complete(null);

      assertThat(interrupted.get()).isFalse();
      sending.get();
    } finally {
      real.dispose();
    }
  }

  private Flux<Optional<Integer>> live(Window<Object> over) {
    return source.flux().transform(Watermarks.live(Watermarks.max(over)));
  }
}
