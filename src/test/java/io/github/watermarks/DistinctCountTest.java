package io.github.watermarks;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class DistinctCountTest {
  @Test
  void aNullValueFailsItsElement() {
    StepVerifier.create(
            Flux.just(1).transform(Watermarks.distinctCount(Window.all(), element -> null)))
        .verifyErrorMessage("the value function returned null");
  }

  @Test
  void onlyDifferentValuesCountTowardsTheLimit() {
    TestClock clock = new TestClock();
    Tracker<String, Long> users =
        Tracker.of(Watermarks.distinctCount(Window.time(ofMinutes(1), clock).maxRetained(2)));
    List.of("a", "b", "a", "b", "b").forEach(users::store);

    assertThatThrownBy(() -> users.store("c"))
        .matches(Exceptions::isOverflow)
        .hasMessageContaining("distinct values");
    assertThat(users.value()).contains(2L);
    clock.advance(ofMinutes(1));
    users.store("c");
    assertThat(users.value()).contains(1L);
  }

  @Test
  void anAlarmTakesAnEmptyWindowForZero() {
    TestClock clock = new TestClock();
    List<Optional<Long>> values = new ArrayList<>();
    Flux.just("a")
        .concatWith(Flux.never())
        .transform(
            Watermarks.alarm(
                Watermarks.<String>distinctCount(Window.time(ofMinutes(1), clock)), Alarm.below(1)))
        .subscribe(event -> values.add(event.value()));

    clock.advance(ofMinutes(1));

    assertThat(values).containsExactly(Optional.of(0L));
  }
}
