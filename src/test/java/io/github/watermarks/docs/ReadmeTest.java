package io.github.watermarks.docs;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.Resumable;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.calls.AdaptiveTimeout;
import io.github.watermarks.calls.Hedge;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

class ReadmeTest {

  @Test
  void theExamplePrintsWhatTheReadmeShows() {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      Flux<Integer> prices = Flux.just(3, 9, 3, 6, 0, 9);
      Flux<Integer> highs = prices.transform(Watermarks.countMode(3));
      Flux<Integer> breakouts = prices.transform(Watermarks.newHigh(Window.count(3)));
      Flux<Double> means = prices.transform(Watermarks.movingSummary(3)).map(Summary::mean);
      Flux.just(highs, breakouts, means)
          .concatMap(Flux::collectList)
          .subscribe(System.out::println);
    } finally {
      System.setOut(console);
    }

    List<String> lines = printed.toString(StandardCharsets.UTF_8).lines().toList();
    assertThat(lines).hasSize(3);
    assertThat(SnippetsTest.read(Path.of("README.md")).lines()).containsSequence(lines);
  }

  record Reading(String sensor, Instant time, double celsius) {}

  @Test
  void oneDescriptionGivesTheSameEventsOnHistoryAndLive() {
    Flux<Reading> lastYear =
        Flux.range(0, 600)
            .map(second -> new Reading("a", Instant.ofEpochSecond(second), second < 300 ? 90 : 70));
    Flux<Reading> readings = lastYear.delayElements(ofSeconds(1), VirtualTimeScheduler.getOrSet());
    try {
      var mean =
          Watermarks.movingSummary(Window.eventTime(ofMinutes(1), Reading::time), Reading::celsius)
              .map(Summary::mean);
      var hot =
          Watermarks.alarmPerKey(
              Reading::sensor, mean, Alarm.above(80, 75).firingAfter(ofMinutes(2)));

      var wouldHaveFired = lastYear.transform(hot);
      var alarms = readings.transform(Resumable.of(hot));

      List<Keyed<String, AlarmEvent<Double>>> replayed = wouldHaveFired.collectList().block();
      assertThat(replayed)
          .map(event -> event.value().at().getEpochSecond())
          .containsExactly(120L, 344L);
      StepVerifier.create(alarms)
          .then(() -> VirtualTimeScheduler.get().advanceTimeBy(ofMinutes(10)))
          .expectNextSequence(replayed)
          .verifyComplete();
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  @Test
  void aGuardedCallThatHangsIsTimedOut() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    try {
      Mono<String> fetchPrice = Mono.never();

      Hedge hedge = Hedge.builder().build();
      AdaptiveTimeout timeout =
          AdaptiveTimeout.between(Duration.ofMillis(50), Duration.ofSeconds(2)).build();
      Mono<String> price = fetchPrice.transform(hedge::apply).transform(timeout::apply);

      StepVerifier.create(price)
          .then(() -> clock.advanceTimeBy(ofSeconds(2)))
          .verifyError(TimeoutException.class);
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  @Test
  void everyPageGivesThePresentVersion() {
    Matcher revision =
        Pattern.compile("<revision>(.*)</revision>")
            .matcher(SnippetsTest.read(Path.of("build/pom.xml")));
    assertThat(revision.find()).isTrue();

    for (String page : List.of("README.md", "docs/spring-boot.md")) {
      assertThat(
              Pattern.compile("(?:<version>|watermarks[\\w-]*:)(\\d[\\d.]*)")
                  .matcher(SnippetsTest.read(Path.of(page)))
                  .results())
          .map(match -> match.group(1))
          .containsOnly(revision.group(1));
    }
  }
}
