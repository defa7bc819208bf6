package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class LivePerKeyTest {
  private final TestClock clock = new TestClock();
  private final TestPublisher<String> source = TestPublisher.create();

  @Test
  void aSlowSubscriberGetsTheLatestOfEachKeyAndThenTheEnd() {
    StepVerifier.create(changes(Watermarks.max(Window.time(ofSeconds(9), clock)), 9, ofDays(1)), 1)
        .then(() -> source.next("a1", "b1", "a2", "b3", "a4").complete())
        .thenRequest(9)
        .expectNext("a1", "b3", "a4")
        .verifyComplete();
    assertThat(List.of(clock.mostPending(), clock.pending())).containsExactly(1, 0);
  }

  @Test
  void aKeyThatIsBackAtItsLastResultDoesNotHoldBackTheEnd() {
    StepVerifier.create(changes(Watermarks.max(Window.count(1)), 9, ofDays(1)), 2)
        .then(() -> source.next("a1", "b1", "a2", "b2", "a1", "b1").complete())
        .expectNext("a1", "b1")
        .expectComplete()
        .verify(ofSeconds(30));
  }

  @Test
  void anIdleKeyGoesEmptyOnTimeAndMakesRoom() {
    StepVerifier.withVirtualTime(() -> changes(Watermarks.allTime(), 1, ofSeconds(5)))
        .then(() -> source.next("a1"))
        .expectNext("a1")
        .expectNoEvent(ofSeconds(5))
        .expectNext("a-")
        .then(() -> source.next("b1", "c1"))
        .expectNext("b1")
        .verifyErrorSatisfies(
            error ->
                assertThat(error)
                    .matches(Exceptions::isOverflow)
                    .hasMessageContaining("livePerKey"));
  }

  @Test
  void aKeyThatGivesWayInEventTimeGoesEmpty() {
    Window<String> second =
        Window.eventTime(ofSeconds(1), text -> Instant.ofEpochSecond(text.charAt(1)));

    StepVerifier.create(changes(Watermarks.max(second), 1, ChronoUnit.FOREVER.getDuration()))
        .then(() -> source.next("a1", "b5").complete())
        .expectNext("a1", "a-", "b5")
        .verifyComplete();
  }

  private Flux<String> changes(
      WindowStatistic<String, String> statistic, int maxKeys, Duration idle) {
    return source
        .flux()
        .transform(Watermarks.livePerKey((String text) -> text.charAt(0), statistic, maxKeys, idle))
        .map(change -> change.value().orElse(change.key() + "-"));
  }
}
