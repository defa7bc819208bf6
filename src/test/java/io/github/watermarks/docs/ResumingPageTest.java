package io.github.watermarks.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.Resumable;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.util.retry.Retry;

class ResumingPageTest {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");

  record Reading(String sensor, Instant time, double celsius) {}

  record Entry(long position, Reading reading) {}

  @SuppressWarnings("ArrayRecordComponent") // checkpoints are never compared
  record Checkpoint(long nextPosition, byte[] snapshot) {}

  private final VirtualTimeScheduler oneThread = VirtualTimeScheduler.getOrSet();
  private final WindowStatistic<Reading, Double> mean =
      Watermarks.movingSummary(
              Window.eventTime(Duration.ofMinutes(1), Reading::time), Reading::celsius)
          .map(Summary::mean);
  private final Alarm<Number> hot = Alarm.above(80, 75).firingAfter(Duration.ofMinutes(2));

  /** Twenty sensors, each hot for 5 minutes of 20. One dies, and one has a clock in 1970. */
  private final List<Reading> all =
      IntStream.range(0, 20 * 360)
          .filter(i -> i % 20 != 3 || i < 2000)
          .mapToObj(
              i ->
                  new Reading(
                      "" + i % 20,
                      (i % 20 == 4 ? Instant.EPOCH : START).plusSeconds(i / 20 * 10L),
                      (i / 20 + i % 20 * 6) % 120 < 30 ? 90 : 60))
          .toList();

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  private List<Keyed<String, AlarmEvent<Double>>> undisturbed() {
    return Flux.fromIterable(all)
        .transform(Watermarks.alarmPerKey(Reading::sensor, mean, hot))
        .collectList()
        .block();
  }

  @Test
  void aRetryPagesNobodyTwice() {
    AtomicInteger sent = new AtomicInteger();
    Flux<Reading> readings =
        Flux.defer(
            () ->
                Flux.fromIterable(
                        all.subList(sent.get(), Math.min(sent.addAndGet(500), all.size())))
                    .concatWith(
                        sent.get() < all.size() ? Flux.error(new IOException()) : Flux.empty()));

    var overheating = Resumable.of(Watermarks.alarmPerKey(Reading::sensor, mean, hot));
    Flux<Keyed<String, AlarmEvent<Double>>> alarms =
        readings
            .transform(overheating)
            .retryWhen(Retry.fixedDelay(Long.MAX_VALUE, Duration.ofSeconds(5)));

    List<Keyed<String, AlarmEvent<Double>>> heard = new ArrayList<>();
    alarms.subscribe(heard::add);
    oneThread.advanceTimeBy(Duration.ofMinutes(2));
    assertThat(heard).hasSizeGreaterThan(100).isEqualTo(undisturbed());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void killsAnywhereLoseNoEventAndRepeatNone(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Database database = new Database(random);
    Log log = new Log(random);

    Flux<Keyed<String, AlarmEvent<Double>>> committed =
        Flux.defer(
                () -> {
                  var job =
                      Resumable.of(
                          Watermarks.alarmPerKey(Reading::sensor, mean, hot.on(oneThread)));
                  AtomicLong next = new AtomicLong();
                  database
                      .lastCheckpoint()
                      .ifPresent(
                          last -> {
                            job.restore(last.snapshot());
                            next.set(last.nextPosition());
                          });
                  return log.from(next.get())
                      .publishOn(oneThread)
                      .doOnNext(entry -> next.set(entry.position() + 1))
                      .map(Entry::reading)
                      .transform(job)
                      .doOnNext(
                          event ->
                              database.commit(event, new Checkpoint(next.get(), job.snapshot())));
                })
            .subscribeOn(oneThread);

    AtomicInteger kills = new AtomicInteger();
    StepVerifier.create(committed.doOnError(kill -> kills.incrementAndGet()).retry(1000).then())
        .verifyComplete();
    assertThat(kills).hasValueGreaterThan(10);
    assertThat(database.events).isEqualTo(undisturbed());
  }

  private static void mayKill(SplittableRandom random, int oneIn) {
    if (random.nextInt(oneIn) == 0) {
      throw new IllegalStateException("killed");
    }
  }

  private final class Log {
    private final SplittableRandom random;

    Log(SplittableRandom random) {
      this.random = random;
    }

    Flux<Entry> from(long position) {
      return Flux.range((int) position, all.size() - (int) position)
          .doOnNext(i -> mayKill(random, 2000))
          .map(i -> new Entry(i, all.get(i)));
    }
  }

  private static final class Database {
    final List<Keyed<String, AlarmEvent<Double>>> events = new ArrayList<>();
    private final SplittableRandom random;
    private Optional<Checkpoint> last = Optional.empty();

    Database(SplittableRandom random) {
      this.random = random;
    }

    Optional<Checkpoint> lastCheckpoint() {
      return last;
    }

    void commit(Keyed<String, AlarmEvent<Double>> event, Checkpoint checkpoint) {
      mayKill(random, 10);
      events.add(event);
      last = Optional.of(checkpoint);
      mayKill(random, 10);
    }
  }
}
