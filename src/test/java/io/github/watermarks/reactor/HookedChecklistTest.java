package io.github.watermarks.reactor;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.micrometer.context.ContextRegistry;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.util.context.Context;

/** The checklist again, with operator debugging and automatic context propagation switched on. */
class HookedChecklistTest extends ChecklistTest {

  private static final ThreadLocal<String> USER = new ThreadLocal<>();

  @BeforeAll
  static void switchHooksOn() {
    ContextRegistry.getInstance().registerThreadLocalAccessor("user", USER);
    Hooks.enableAutomaticContextPropagation();
    Hooks.onOperatorDebug();
  }

  @AfterAll
  static void switchHooksOff() {
    Hooks.resetOnOperatorDebug();
    Hooks.disableAutomaticContextPropagation();
    ContextRegistry.getInstance().removeThreadLocalAccessor("user");
  }

  @Test
  void anExpiryIsEmittedWithTheSubscribersThreadLocals() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    List<String> users = new ArrayList<>();
    Flux.concat(Flux.just(1), Flux.never())
        .transform(Watermarks.timeWindowHighWaterMark(ofSeconds(1), clock))
        .doOnNext(mark -> users.add(USER.get()))
        .contextWrite(Context.of("user", "subscriber"))
        .subscribe();

    clock.advanceTimeBy(ofSeconds(1));

    assertThat(users).containsExactly("subscriber", "subscriber");
    assertThat(USER.get()).isNull();
  }

  @Test
  void aTrackersSubscribersSeeTheirOwnThreadLocalsAndNotTheWriters() {
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.all());
    List<String> users = new ArrayList<>();
    for (Flux<?> flow : List.of(mark.newHigh(), mark.changes().skip(1))) {
      flow.doOnNext(next -> users.add(USER.get()))
          .contextWrite(Context.of("user", "subscriber"))
          .subscribe();
    }

    USER.set("writer");
    try {
      mark.store(1);
      assertThat(USER.get()).isEqualTo("writer");
    } finally {
      USER.remove();
    }
    assertThat(users).containsExactly("subscriber", "subscriber");
  }

  @ParameterizedTest
  @MethodSource("operators")
  void anErrorCarriesItsAssemblyTrace(OperatorCase operator) {
    assertThatThrownBy(() -> operator.results(Flux.just(Reading.poison(1))))
        .hasMessage("poison")
        .hasStackTraceContaining("Assembly trace from producer")
        .hasStackTraceContaining("Flux.transform");
  }
}
