package io.github.watermarks.sensors;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedAlarm;
import io.github.watermarks.Resumable;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.scheduler.VirtualTimeScheduler;

/** A day of history, and then a live hour with a restart. It throws if a result is wrong. */
final class Demo {
  private static final Duration DOWN_FOR = Duration.ofMinutes(3);

  /** The window's minute, the wait of two, and the time between readings. */
  private static final Duration LATEST = Duration.ofMinutes(4);

  private final KeyedAlarm<Reading, String, Double> alarm = Overheating.above(80, 75);
  private final List<Keyed<String, AlarmEvent<Double>>> events = new ArrayList<>();
  private final VirtualTimeScheduler clock;
  private final Fleet fleet;
  private final PrintStream out;

  private Demo(Fleet fleet, VirtualTimeScheduler clock, PrintStream out) {
    this.fleet = fleet;
    this.clock = clock;
    this.out = out;
  }

  static void run(long seed, PrintStream out) throws IOException {
    Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS).minus(Fleet.DAY).minus(Fleet.LIVE);
    try {
      new Demo(new Fleet(start, seed), VirtualTimeScheduler.getOrSet(), out).run();
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  private void run() throws IOException {
    Instant today = fleet.start.plus(Fleet.DAY);
    Instant stop = today.plus(Fleet.LIVE.dividedBy(2));
    clock.advanceTimeTo(today);
    out.printf(
        Locale.ROOT,
        "%d sensors sent %,d readings. A fifth have a wrong clock, send one wrong timestamp, or upload in batches.%n",
        Fleet.SENSORS,
        fleet.arrivals().size());

    var first = Resumable.of(alarm);
    arrivals(fleet.start, today)
        .map(Fleet.Arrival::reading)
        .transform(first)
        .doOnNext(events::add)
        .blockLast();
    out.printf(
        Locale.ROOT,
        "%nOn the day of history, the alarm fired %d times.%n%nLive, on a clock that runs fast:%n",
        events.stream().filter(event -> event.value().firing()).count());

    runLive(first, today, stop);
    check(isFiring(Fleet.HOT_WHEN_LIVE), "an alarm fires at the restart");
    Path file = Files.createTempFile("sensors", ".state");
    var second = Resumable.of(alarm);
    try {
      Files.write(file, first.snapshot());
      out.printf(
          Locale.ROOT,
          "  %s  the service saves %,d bytes, and is down for %d minutes%n",
          stop,
          Files.size(file),
          DOWN_FOR.toMinutes());
      clock.advanceTimeBy(DOWN_FOR);
      second.restore(Files.readAllBytes(file));
    } finally {
      Files.delete(file);
    }
    runLive(second, stop, today.plus(Fleet.LIVE).plusSeconds(60));

    out.println();
    checkEvents();
  }

  /** Each reading comes when it arrived, or at once if it has been waiting for the service. */
  private void runLive(
      Resumable<Reading, Keyed<String, AlarmEvent<Double>>> service, Instant from, Instant until) {
    var run =
        arrivals(from, until)
            .delayUntil(
                arrival ->
                    Mono.delay(
                        Duration.ofMillis(
                            Math.max(
                                0,
                                arrival.at().toEpochMilli() - clock.now(TimeUnit.MILLISECONDS)))))
            .map(Fleet.Arrival::reading)
            .transform(service)
            .doOnNext(events::add)
            .doOnNext(event -> out.println("  " + Report.lineOf(event)))
            .then()
            .toFuture();
    clock.advanceTimeTo(until);
    run.join();
  }

  private Flux<Fleet.Arrival> arrivals(Instant from, Instant until) {
    return Flux.fromIterable(fleet.arrivals())
        .filter(arrival -> !arrival.at().isBefore(from) && arrival.at().isBefore(until));
  }

  private void checkEvents() {
    boolean isEachFound =
        events.size() == 2 * fleet.heats().size() && fleet.heats().stream().allMatch(this::isFound);
    check(isEachFound, "each heat fired once and cleared once, and nothing else did");
    out.printf(
        Locale.ROOT,
        "Checked: each of the %d heats fired once and cleared once, and nothing else did.%n",
        fleet.heats().size());

    var replayed =
        Flux.fromIterable(fleet.arrivals())
            .map(Fleet.Arrival::reading)
            .transform(alarm)
            .collect(Collectors.toSet())
            .block();
    check(Set.copyOf(events).equals(replayed), "a replay gives the same events");
    out.println("Checked: a replay of all readings gives the same events, with the same times.");
  }

  private boolean isFound(Fleet.Heat heat) {
    List<AlarmEvent<Double>> own = eventsOf(heat.sensor());
    return own.size() == 2
        && isSoonAfter(own.get(0), heat.from())
        && isSoonAfter(own.get(1), heat.until());
  }

  private static boolean isSoonAfter(AlarmEvent<Double> event, Instant cause) {
    return event.at().isAfter(cause) && event.at().isBefore(cause.plus(LATEST));
  }

  private boolean isFiring(String sensor) {
    return eventsOf(sensor).size() % 2 == 1;
  }

  private List<AlarmEvent<Double>> eventsOf(String sensor) {
    return events.stream().filter(event -> event.key().equals(sensor)).map(Keyed::value).toList();
  }

  private static void check(boolean holds, String claim) {
    if (!holds) {
      throw new IllegalStateException("It is not true that " + claim);
    }
  }
}
