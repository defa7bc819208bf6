package io.github.watermarks.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.test.subscriber.TestSubscriber;

/** Sends readings to a transformer, each at its own timestamp in virtual time. */
final class Played<E> {
  static final Instant START = Instant.parse("2024-05-01T00:00:00Z");

  record Reading(int sensor, Instant time, double value) {
    static Reading at(int sensor, long second, double value) {
      return new Reading(sensor, START.plusSeconds(second), value);
    }
  }

  final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  final Sinks.Many<Reading> source = Sinks.many().unicast().onBackpressureBuffer();
  final TestSubscriber<E> subscriber = TestSubscriber.create();

  Played(Function<Scheduler, Function<Flux<Reading>, Flux<E>>> transformer) {
    clock.advanceTimeTo(START);
    source.asFlux().transform(transformer.apply(clock)).subscribe(subscriber);
  }

  Played<E> send(List<Reading> readings) {
    for (Reading reading : readings) {
      clock.advanceTimeTo(reading.time());
      source.tryEmitNext(reading);
    }
    return this;
  }

  List<E> after(Duration silence) {
    clock.advanceTimeBy(silence);
    assertThat(subscriber.isTerminated()).isFalse();
    return subscriber.getReceivedOnNext();
  }
}
