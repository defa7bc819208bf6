package io.github.watermarks.stored;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.Alarm;
import io.github.watermarks.PeriodOptions;
import io.github.watermarks.Resumable;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Transformers, with the stream that their fixtures were taken after. Do not change one. */
final class Job {
  record Reading(int sensor, Instant time, double value) {}

  final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  private int step;

  /** By the names that they have in the fixture. */
  Map<String, Function<Flux<Reading>, ? extends Flux<?>>> transformers() {
    WindowStatistic<Reading, Double> last =
        Watermarks.movingQuantile(Window.count(5), 1, Reading::value);
    WindowStatistic<Reading, Double> recent =
        Watermarks.movingQuantile(Window.time(ofMinutes(1), clock), 1, Reading::value);
    WindowStatistic<Reading, Double> stamped =
        Watermarks.movingQuantile(Window.eventTime(ofMinutes(1), Reading::time), 1, Reading::value);
    Alarm<Number> high = Alarm.above(7, 5).firingAfter(ofSeconds(20)).on(clock);
    Map<String, Function<Flux<Reading>, ? extends Flux<?>>> all = new LinkedHashMap<>();
    all.put("results", last);
    all.put("perKey", Watermarks.<Reading, Integer, Double>perKey(Reading::sensor, recent));
    all.put("live", Watermarks.<Reading, Double>live(recent));
    all.put(
        "livePerKey", Watermarks.<Reading, Integer, Double>livePerKey(Reading::sensor, stamped));
    all.put("tumbling", Watermarks.<Reading, Double>tumbling(recent));
    all.put(
        "everyPeriod",
        Watermarks.<Reading, Double>everyPeriod(
            stamped, PeriodOptions.defaults().advancingInSilence(clock)));
    all.put(
        "tumblingPerKey",
        Watermarks.<Reading, Integer, Double>tumblingPerKey(Reading::sensor, stamped));
    all.put(
        "sharedClock",
        Watermarks.<Reading, Integer, Double>tumblingPerKey(
            Reading::sensor, stamped, PeriodOptions.defaults().sharedClock()));
    all.put("alarm", Watermarks.<Reading, Double>alarm(recent, high));
    all.put(
        "alarmPerKey",
        Watermarks.<Reading, Integer, Double>alarmPerKey(Reading::sensor, stamped, high));
    all.put(
        "silentFor",
        Watermarks.<Reading, Integer, Double>alarmPerKey(
                Reading::sensor, stamped, Alarm.silentFor(ofSeconds(90)).on(clock))
            .expecting(Set.of(9)));
    all.put("topKeys", Watermarks.<Reading, Integer, Double>topKeys(Reading::sensor, stamped, 2));
    return all;
  }

  @SuppressWarnings("unchecked") // each gives some one type of result
  Resumable<Reading, Object> resumable(String name) {
    return Resumable.of((Function<Flux<Reading>, Flux<Object>>) transformers().get(name));
  }

  /** A reading each five seconds. One sensor dies, and one jumps ahead just before the 50th. */
  Flux<Reading> readings(int count) {
    return Flux.range(0, count)
        .map(
            unused -> {
              clock.advanceTimeBy(ofSeconds(5));
              int sensor = ++step % (step < 45 ? 4 : 3);
              long second = 5L * step - (step % 7 == 0 ? 22 : 0) + (step == 49 ? 9000 : 0);
              return new Reading(
                  sensor, Instant.ofEpochSecond(second), (step / 18 % 2) * 6 + step % 4);
            });
  }
}
