package io.github.watermarks.calls;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Mono;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Calls in virtual time, through one kind of guard. */
final class Traffic {

  static final Duration MIN = ofMillis(50);
  static final Duration MAX = ofSeconds(20);

  enum Guard {
    /** A hedge and then a timeout, with their defaults. */
    ADAPTIVE,
    NONE,
    /** The same with no budget, at the healthy day's p95 and at twice its slowest usual answer. */
    FIXED
  }

  /** How the calls that began in one run have gone so far. */
  static final class Run {
    final List<Double> millis = new ArrayList<>();
    final List<Throwable> errors = new ArrayList<>();
    final Set<Duration> timeouts = new HashSet<>();
    int calls;
    int attempts;
    int mostOpen;

    double extraAttempts() {
      return (attempts - calls) / (double) calls;
    }

    /** A call that is still open has failed too. */
    double failed() {
      return 1 - millis.size() / (double) calls;
    }

    double quantile(double q) {
      return millis.stream().sorted().toList().get((int) (millis.size() * q));
    }
  }

  final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  final Random random = new Random(39);
  final Hedge hedge = Hedge.builder().scheduler(clock).build();
  final AdaptiveTimeout timeout = AdaptiveTimeout.between(MIN, MAX).scheduler(clock).build();
  private final Random arrivals = new Random(1);
  private final Incident incident;
  private final Guard guard;

  /** When each of a server's eight workers is next free, in milliseconds. */
  private final Queue<Double> workers = new PriorityQueue<>(Collections.nCopies(8, 0.0));

  private int open;

  Traffic(Incident incident, Guard guard) {
    this.incident = incident;
    this.guard = guard;
  }

  /** Two healthy minutes, and then ten of the incident. */
  Run incident() {
    run(120, false);
    Run during = run(600, true);
    clock.advanceTimeBy(MAX);
    return during;
  }

  Run run(int seconds, boolean isSick) {
    Run run = new Run();
    for (double end = now() + 1000 * seconds; now() < end; run.calls++) {
      double start = now();
      run.mostOpen = Math.max(run.mostOpen, ++open);
      guarded(incident.call(this, isSick).doFirst(() -> run.attempts++))
          .doOnTerminate(() -> open--)
          .subscribe(null, run.errors::add, () -> run.millis.add(now() - start));
      run.timeouts.add(timeout.timeout());
      clock.advanceTimeBy(
          nanos(
              Math.min(
                  end - now() + 0.001,
                  -1000 * Math.log(1 - arrivals.nextDouble()) / incident.perSecond(isSick))));
    }
    return run;
  }

  Mono<Long> after(double millis) {
    return Mono.delay(nanos(millis), clock);
  }

  /** Log-normal, with a median of 10 ms and a sigma of 0.3. */
  Mono<Long> healthy() {
    return Mono.defer(() -> after(10 * Math.exp(0.3 * random.nextGaussian())));
  }

  /** About 50 ms of work that waits for a worker, and goes on if it is cancelled. */
  Mono<Long> queued() {
    return Mono.defer(
        () -> {
          double done = Math.max(now(), workers.remove()) + 45 + 10 * random.nextDouble();
          workers.add(done);
          return after(done - now());
        });
  }

  private Mono<Long> guarded(Mono<Long> call) {
    return switch (guard) {
      case ADAPTIVE -> call.transform(hedge::apply).transform(timeout::apply);
      case NONE -> call;
      case FIXED ->
          Mono.firstWithSignal(call, call.delaySubscription(ofMillis(incident.fixedDelay()), clock))
              .timeout(ofMillis(incident.fixedTimeout()), clock);
    };
  }

  private double now() {
    return clock.now(TimeUnit.NANOSECONDS) / 1e6;
  }

  private static Duration nanos(double millis) {
    return Duration.ofNanos(Math.round(millis * 1e6));
  }
}
