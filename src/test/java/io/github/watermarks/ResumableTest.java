package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.test.subscriber.TestSubscriber;

/** Elements are their own timestamps, in seconds. */
class ResumableTest {
  private static final Window<Integer> MINUTE =
      Window.eventTime(ofMinutes(1), Instant::ofEpochSecond);
  private static final WindowStatistic<Integer, Integer> COUNT =
      Watermarks.movingReduce(MINUTE, second -> 1, Integer::sum);

  private final TestClock clock = new TestClock();
  private final Window<Object> lastMinute = Window.time(ofMinutes(1), clock);
  private final Sinks.Many<Integer> source = Sinks.many().multicast().directBestEffort();

  @Test
  void aRetryGoesOnWithTheOpenPeriodAndTheEndClosesNothing() {
    Iterator<Flux<Integer>> attempts =
        List.of(Flux.just(1, 2).concatWith(Flux.error(new IOException())), Flux.just(3, 60))
            .iterator();
    Resumable<Integer, PeriodResult<Integer>> minutes = Resumable.of(Watermarks.tumbling(COUNT));

    StepVerifier.create(
            Flux.defer(attempts::next).transform(minutes).retry(1).map(PeriodResult::value))
        .expectNext(3)
        .verifyComplete();
    StepVerifier.create(Flux.just(61, 120).transform(minutes).map(PeriodResult::value))
        .expectNext(2)
        .verifyComplete();
  }

  @Test
  void resultsThatWereNotAskedForAreInTheSnapshot() {
    record NoCodec(int count) {}
    Alarm<Object> always = Alarm.when(result -> true).on(clock);
    List<WindowStatistic<Integer, ?>> statistics =
        List.of(
            COUNT,
            COUNT.map(NoCodec::new),
            Watermarks.<Integer>top(MINUTE, 2),
            Watermarks.<Integer>minMax(MINUTE),
            Watermarks.<Integer>movingQuantiles(MINUTE, List.of(0.5)));
    for (WindowStatistic<Integer, ?> statistic : statistics) {
      assertWaitsThroughARestore(Watermarks.<Integer, Object>everyPeriod(statistic), 0, 180, 181);
      assertWaitsThroughARestore(
          Watermarks.<Integer, Integer, Object>tumblingPerKey(second -> second % 2, statistic),
          0,
          1,
          60,
          61);
      assertWaitsThroughARestore(
          Watermarks.<Integer, Integer, Object>alarmPerKey(second -> second, statistic, always),
          0,
          1);
      assertWaitsThroughARestore(Watermarks.<Integer, Object>live(statistic), 5);
      assertWaitsThroughARestore(
          Watermarks.<Integer, Integer, Object>livePerKey(second -> second, statistic), 7, 3, 5);
    }
  }

  @Test
  void aSnapshotFromTheSubscriberHasTheElementButNotItsResult() {
    Resumable<Integer, PeriodResult<Integer>> first = Resumable.of(Watermarks.tumbling(COUNT));
    byte[] snapshot =
        Flux.just(0, 60, 61).transform(first).map(result -> first.snapshot()).blockFirst();

    StepVerifier.create(
            Flux.just(61, 120).transform(restored(Watermarks.tumbling(COUNT), snapshot)))
        .expectNext(new PeriodResult<>(Instant.ofEpochSecond(60), Instant.ofEpochSecond(120), 2))
        .verifyComplete();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTimeWithNoSubscriberIsNeitherSilenceNorPartOfAWait(boolean restarts) {
    WindowStatistic<Integer, Integer> last = Watermarks.countMode(1);
    for (var alarm :
        List.of(
            Watermarks.<Integer, Integer>alarm(
                last, Alarm.above(0).firingAfter(ofSeconds(100)).on(clock)),
            Watermarks.<Integer, Integer>alarm(last, Alarm.silentFor(ofSeconds(100)).on(clock)),
            Watermarks.<Integer, Integer>alarm(COUNT, Alarm.silentFor(ofSeconds(40)).on(clock)))) {
      TestSubscriber<AlarmEvent<Integer>> after = acrossADay(alarm, restarts);

      clock.advance(ofSeconds(69));
      assertThat(after.getReceivedOnNext()).as("%s", alarm).isEmpty();
      clock.advance(ofSeconds(1));
      assertThat(after.getReceivedOnNext()).hasSize(1);
      after.cancel();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWindowThatEmptiedMeanwhileRaisesAndClearsNothingUntilItHasBeenWatched(boolean restarts) {
    for (var alarm :
        List.of(
            Watermarks.<Integer, Double>alarm(Watermarks.rate(lastMinute), Alarm.below(0.001)),
            Watermarks.<Integer, Double>alarm(
                Watermarks.rate(lastMinute), Alarm.above(0).clearedInSilence()))) {
      TestSubscriber<AlarmEvent<Double>> after = acrossADay(alarm, restarts);

      clock.advance(ofSeconds(59));
      assertThat(after.getReceivedOnNext()).isEmpty();
      clock.advance(ofSeconds(1));
      assertThat(after.getReceivedOnNext()).hasSize(1);
      after.cancel();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void windowsByTheClockExpireMeanwhileButNoKeyIsIdle(boolean restarts) {
    for (Window<Object> window :
        List.of(lastMinute, Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, clock))) {
      WindowStatistic<Integer, Integer> max = Watermarks.max(window);
      assertThat(acrossADay(Watermarks.<Integer, Integer>live(max), restarts).getReceivedOnNext())
          .containsExactly(Optional.empty());
      assertThat(
              acrossADay(Watermarks.<Integer, String, Integer>livePerKey(x -> "a", max), restarts)
                  .getReceivedOnNext())
          .containsExactly(new Keyed<>("a", Optional.empty()));
      assertThat(
              acrossADay(Watermarks.<Integer, Integer>tumbling(max), restarts).getReceivedOnNext())
          .map(PeriodResult::value)
          .containsExactly(1);
    }
    WindowStatistic<Integer, Integer> sum =
        Watermarks.movingReduce(Window.time(ofDays(9), clock), Integer::sum);
    var after =
        acrossADay(
            Watermarks.<Integer, String, Integer>perKey(x -> "a", sum, 9, ofMinutes(1)), restarts);
    source.tryEmitNext(2);
    assertThat(after.getReceivedOnNext()).containsExactly(new Keyed<>("a", 3));
  }

  @Test
  void whatFiresStaysSoUntilTheNewRuleClearsIt() {
    WindowStatistic<Integer, Integer> last = Watermarks.countMode(1);
    Resumable<Integer, AlarmEvent<Integer>> old =
        Resumable.of(Watermarks.alarm(last, Alarm.above(80)));
    Flux.just(85).transform(old).blockLast();

    StepVerifier.create(
            Flux.just(85, 70, 60)
                .transform(restored(Watermarks.alarm(last, Alarm.above(90, 60)), old.snapshot())))
        .expectNextMatches(event -> !event.firing() && event.value().equals(Optional.of(60)))
        .verifyComplete();
  }

  @Test
  void aKeyThatRetiredIsNotExpectedAnewAndOneThatIsAddedIsSilentFromTheRestore() {
    KeyedAlarm<Integer, Integer, Integer> silent =
        Watermarks.<Integer, Integer, Integer>alarmPerKey(
                second -> 0, COUNT, Alarm.silentFor(ofSeconds(100)).on(clock))
            .retiringAfter(ofSeconds(300));
    Resumable<Integer, Keyed<Integer, AlarmEvent<Integer>>> old =
        Resumable.of(silent.expecting(Set.of(1)));
    assertThat(Flux.range(0, 1000).transform(old).count().block()).isEqualTo(2);

    StepVerifier.create(
            Flux.range(1000, 200)
                .transform(restored(silent.expecting(Set.of(1, 2)), old.snapshot())))
        .expectNextMatches(event -> event.key() == 2 && event.value().at().getEpochSecond() == 1099)
        .verifyComplete();
  }

  @Test
  void aRefusalNamesBothAndLeavesTheStateAsItWas() {
    Resumable<Integer, Integer> count = Resumable.of(COUNT);
    Flux.just(1, 2).transform(count).blockLast();
    byte[] own = count.snapshot();

    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                count.restore(
                    Resumable.of(Watermarks.<Integer, Integer>tumbling(COUNT)).snapshot()))
        .withMessageContainingAll("tumbling of reduce", "results of reduce");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> count.restore(Resumable.of(Watermarks.<Integer>countMode(3)).snapshot()))
        .withMessageContainingAll("count(3)", "eventTime(PT1M)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> count.restore(Arrays.copyOf(own, own.length - 1)))
        .withMessageContaining("cut short");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> count.restore(Tracker.of(COUNT).snapshot()))
        .withMessageContaining("of a tracker");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Resumable.of(COUNT.andThen(counts -> counts.take(1))))
        .withMessageContaining("Watermarks");
    StepVerifier.create(Flux.just(3).transform(count)).expectNext(3).verifyComplete();
  }

  @Test
  void itHasOneSubscriberAtATimeAndNoRestoreOrReentryMeanwhile() {
    AtomicReference<Resumable<Integer, byte[]>> self = new AtomicReference<>();
    self.set(Resumable.of(COUNT.map(count -> self.get().snapshot())));
    TestSubscriber<byte[]> first = TestSubscriber.create();
    source.asFlux().transform(self.get()).subscribe(first);

    StepVerifier.create(Flux.just(1).transform(self.get()))
        .verifyError(IllegalStateException.class);
    assertThatIllegalStateException().isThrownBy(() -> self.get().restore(self.get().snapshot()));
    source.tryEmitNext(1);
    assertThat(first.expectTerminalError()).hasMessageContaining("its own functions");
    StepVerifier.create(Flux.<Integer>empty().transform(self.get())).verifyComplete();
  }

  /** Each element is in a result or in the state, in each snapshot that any thread takes. */
  @Test
  void snapshotsRaceWithElementsTimersCancelsAndNewSubscribers() throws Exception {
    VirtualTimeScheduler time = VirtualTimeScheduler.create();
    Function<Flux<Integer>, Flux<PeriodResult<List<Integer>>>> runs =
        Watermarks.tumbling(
            Watermarks.<Integer>minMax(Window.time(ofSeconds(1), time))
                .map(run -> List.of(run.min(), run.max())));
    Resumable<Integer, PeriodResult<List<Integer>>> shared = Resumable.of(runs);
    int next = 0;
    AtomicBoolean isOver = new AtomicBoolean();
    Queue<byte[]> snapshots = new ConcurrentLinkedQueue<>();
    Queue<List<Integer>> results = new ConcurrentLinkedQueue<>();
    CompletableFuture<Void> others =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; !isOver.get(); i++) {
                time.advanceTimeBy(ofMillis(300));
                byte[] snapshot = shared.snapshot();
                if (i < 3000) {
                  snapshots.add(snapshot);
                }
              }
            },
            task -> new Thread(task).start());

    while (snapshots.size() < 3000 && !others.isDone()) {
      Sinks.Many<Integer> sink = Sinks.many().multicast().directBestEffort();
      BaseSubscriber<PeriodResult<List<Integer>>> subscriber =
          new BaseSubscriber<>() {
            @Override
            protected void hookOnNext(PeriodResult<List<Integer>> result) {
              results.add(result.value());
            }
          };
      sink.asFlux().transform(shared).subscribe(subscriber);
      for (int i = 0; i < 50; i++) {
        next += sink.tryEmitNext(next).isSuccess() ? 1 : 0;
      }
      subscriber.cancel();
    }
    isOver.set(true);
    others.get();
    time.advanceTimeBy(ofSeconds(1));
    Flux.<Integer>empty().transform(shared).subscribe(result -> results.add(result.value()));

    List<List<Integer>> all =
        results.stream().sorted(Comparator.comparing(run -> run.get(0))).toList();
    assertThat(all.stream().flatMap(run -> IntStream.rangeClosed(run.get(0), run.get(1)).boxed()))
        .isEqualTo(IntStream.range(0, next).boxed().toList());
    Set<Integer> firsts = all.stream().map(run -> run.get(0)).collect(Collectors.toSet());
    for (byte[] snapshot : snapshots) {
      assertThat(Flux.<Integer>empty().transform(restored(runs, snapshot)).collectList().block())
          .allMatch(result -> firsts.contains(result.value().get(0)));
    }
  }

  /** It gets one element, runs for 30 seconds, and has a subscriber again after a day. */
  private <R> TestSubscriber<R> acrossADay(
      Function<Flux<Integer>, Flux<R>> transformer, boolean restarts) {
    clock.advance(ofHours(1).minusMillis(clock.now(MILLISECONDS) % 3_600_000));
    Resumable<Integer, R> resumable = Resumable.of(transformer);
    Disposable before = source.asFlux().transform(resumable).subscribe();
    source.tryEmitNext(1);
    clock.advance(ofSeconds(30));
    before.dispose();
    clock.advance(ofHours(12));
    byte[] snapshot = resumable.snapshot();
    clock.advance(ofHours(12));
    TestSubscriber<R> after = TestSubscriber.create();
    source
        .asFlux()
        .transform(restarts ? restored(transformer, snapshot) : resumable)
        .subscribe(after);
    return after;
  }

  private <R> void assertWaitsThroughARestore(
      Function<Flux<Integer>, Flux<R>> transformer, Integer... seconds) {
    Resumable<Integer, R> first = Resumable.of(transformer);
    TestSubscriber<R> idle = TestSubscriber.builder().initialRequest(0).build();
    Flux.just(seconds).transform(first).subscribe(idle);
    idle.cancel();

    List<R> expected =
        Flux.just(seconds).transform(Resumable.of(transformer)).collectList().block();
    assertThat(
            Flux.<Integer>empty()
                .transform(restored(transformer, first.snapshot()))
                .collectList()
                .block())
        .as("%s", transformer)
        .isNotEmpty()
        .isEqualTo(expected);
  }

  private static <R> Resumable<Integer, R> restored(
      Function<Flux<Integer>, Flux<R>> transformer, byte[] snapshot) {
    Resumable<Integer, R> resumable = Resumable.of(transformer);
    resumable.restore(snapshot);
    return resumable;
  }
}
