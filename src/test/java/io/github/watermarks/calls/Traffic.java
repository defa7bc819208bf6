package io.github.watermarks.calls;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.TestClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import reactor.core.publisher.Mono;

/** 200 calls a second in virtual time, through a hedge and then a timeout with their defaults. */
final class Traffic {
  static final Duration MIN = ofMillis(20);
  static final Duration MAX = ofSeconds(2);

  /** How the calls that began in one run have gone so far. */
  static final class Run {
    final List<Double> millis = new ArrayList<>();
    final List<Throwable> errors = new ArrayList<>();

    /** At the end of each second. */
    final List<Duration> timeouts = new ArrayList<>();

    int calls;
    int attempts;
    int mostOpen;

    double extraAttempts() {
      return (attempts - calls) / (double) calls;
    }

    double p99() {
      return millis.stream().sorted().toList().get(millis.size() * 99 / 100);
    }

    long timedOut() {
      return errors.stream().filter(TimeoutException.class::isInstance).count();
    }
  }

  final TestClock clock = new TestClock();
  final Random random = new Random(39);
  final Hedge hedge = Hedge.builder().scheduler(clock).build();
  final AdaptiveTimeout timeout = AdaptiveTimeout.between(MIN, MAX).scheduler(clock).build();
  private int open;

  Mono<Long> after(double millis) {
    return Mono.delay(Duration.ofNanos(Math.round(millis * 1e6)), clock);
  }

  /** Log-normal, with a median of 10 ms and a sigma of 0.3. */
  Mono<Long> healthy() {
    return after(10 * Math.exp(0.3 * random.nextGaussian()));
  }

  Run run(int seconds, Supplier<Mono<Long>> server) {
    return run(seconds, call -> call.transform(hedge::apply).transform(timeout::apply), server);
  }

  Run run(int seconds, UnaryOperator<Mono<Long>> guard, Supplier<Mono<Long>> server) {
    Run run = new Run();
    while (run.calls < 200 * seconds) {
      long start = clock.now(TimeUnit.NANOSECONDS);
      run.mostOpen = Math.max(run.mostOpen, ++open);
      guard
          .apply(Mono.defer(server).doFirst(() -> run.attempts++))
          .doOnTerminate(() -> open--)
          .subscribe(
              null,
              run.errors::add,
              () -> run.millis.add((clock.now(TimeUnit.NANOSECONDS) - start) / 1e6));
      clock.advance(ofMillis(5));
      if (++run.calls % 200 == 0) {
        run.timeouts.add(timeout.timeout());
      }
    }
    return run;
  }
}
