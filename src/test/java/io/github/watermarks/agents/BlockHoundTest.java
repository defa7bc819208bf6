package io.github.watermarks.agents;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.HighWaterMark;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.calls.AdaptiveTimeout;
import io.github.watermarks.calls.Hedge;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import reactor.blockhound.BlockHound;
import reactor.blockhound.BlockingOperationError;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

class BlockHoundTest {

  private static final int WRITERS = 4;
  private static final int STORES = 50_000;
  private static Scheduler nonBlocking;

  @BeforeAll
  static void install() {
    BlockHound.install();
    nonBlocking = Schedulers.newParallel("writer", WRITERS, true);
  }

  @AfterAll
  static void stop() {
    nonBlocking.dispose();
  }

  @Test
  void blockHoundWouldNoticeALockThatParks() {
    StepVerifier.create(Mono.fromRunnable(() -> LockSupport.parkNanos(1)).subscribeOn(nonBlocking))
        .verifyError(BlockingOperationError.class);
  }

  @Test
  void contendedStoresRaiseNothing() {
    // A short span, so that timers are set, fired and cancelled among the stores.
    Window<Object> window = Window.time(ofMillis(1), nonBlocking);
    HighWaterMark<Integer> mark = HighWaterMark.of(window);
    Tracker<Integer, Summary> tracker = Tracker.of(Watermarks.movingSummary(window));
    Tracker<Integer, Summary> striped =
        Tracker.of(Watermarks.movingSummary(window.resolution(ofMillis(1))));
    KeyedHighWaterMark<Integer, Integer> keyed =
        KeyedHighWaterMark.of(window.resolution(ofMillis(1)));
    List<Throwable> errors = new CopyOnWriteArrayList<>();
    Hooks.onErrorDropped(errors::add);
    Schedulers.onHandleError((thread, error) -> errors.add(error));
    Disposable subscribers =
        Disposables.composite(
            mark.changes().subscribe(),
            mark.newHigh().subscribe(),
            tracker.changes().subscribe(),
            keyed.changes().subscribe(),
            keyed.newHigh().subscribe());

    Flux<Integer> writer =
        Flux.range(0, STORES)
            .doOnNext(
                i -> {
                  mark.store(i % 1000);
                  tracker.store(i);
                  striped.store(i);
                  keyed.store(i % 50, i);
                  if (i % 100 == 0 && mark.value().isPresent()) {
                    mark.reset();
                    keyed.remove(0);
                  }
                })
            .subscribeOn(nonBlocking);
    StepVerifier.create(Flux.range(0, WRITERS).flatMap(i -> writer.count()).reduce(Long::sum))
        .expectNext((long) WRITERS * STORES)
        .verifyComplete();

    subscribers.dispose();
    assertThat(errors).isEmpty();
  }

  @Test
  void alarmsAndGuardedCallsRaiseNothing() {
    Alarm<Number> high = Alarm.above(500).firingAfter(ofMillis(1)).on(nonBlocking);
    Hedge hedge =
        Hedge.builder().minCalls(1).quantile(0.5).budget(1).scheduler(nonBlocking).build();
    AdaptiveTimeout timeout =
        AdaptiveTimeout.between(ofMillis(1), ofMillis(3)).scheduler(nonBlocking).build();
    Flux<?> alarms =
        Flux.range(0, STORES)
            .subscribeOn(nonBlocking)
            .transform(
                Watermarks.livePerKey(
                    i -> i % 50,
                    Watermarks.<Integer>timeMode(ofMillis(1), nonBlocking).map(i -> i % 1000)))
            .transform(high::watchKeys);
    Flux<?> calls =
        Flux.range(0, 5000)
            .subscribeOn(nonBlocking)
            .flatMap(
                i ->
                    Mono.delay(ofMillis(i % 5), nonBlocking)
                        .transform(hedge::apply)
                        .transform(timeout::apply)
                        .onErrorComplete(TimeoutException.class));

    StepVerifier.create(Mono.when(alarms, calls).subscribeOn(nonBlocking)).verifyComplete();
  }
}
