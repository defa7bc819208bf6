package io.github.watermarks.reactor;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.micrometer.context.ContextRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.util.context.Context;

/** The checklist again, with operator debugging and automatic context propagation switched on. */
class HookedChecklistTest extends ChecklistTest {

  private static final ThreadLocal<String> USER = new ThreadLocal<>();

  @BeforeAll
  static void switchHooksOn() {
    ContextRegistry.getInstance().registerThreadLocalAccessor("user", USER);
    Hooks.enableAutomaticContextPropagation();
  }

  @BeforeEach
  void switchDebuggingOn() {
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
    // The debugging operator would restore them for us.
    Hooks.resetOnOperatorDebug();
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.all());
    KeyedHighWaterMark<String, Integer> keyed = KeyedHighWaterMark.of(Window.all());
    List<String> users = new ArrayList<>();
    for (Flux<?> flow :
        List.of(
            mark.newHigh(),
            mark.changes(),
            keyed.newHigh(),
            keyed.changes(),
            keyed.changes("key"))) {
      for (Flux<?> shape : List.of(flow, flow.repeat(), flow.subscribeOn(Schedulers.immediate()))) {
        shape.subscribe(
            new BaseSubscriber<Object>() {
              @Override
              public Context currentContext() {
                return Context.of("user", "subscriber");
              }

              @Override
              protected void hookOnNext(Object value) {
                users.add(USER.get());
              }
            });
      }
    }
    users.clear();

    asWriter(
        () -> {
          mark.store(1);
          keyed.store("key", 1);
        });

    assertThat(users).hasSize(15).containsOnly("subscriber");
  }

  @Test
  void aTimerDoesNotCaptureTheWritersThreadLocals() {
    List<String> captured = new CopyOnWriteArrayList<>();
    Scheduler scheduler = Schedulers.newSingle("timer");
    Schedulers.onScheduleHook(
        "spy",
        task -> {
          captured.add(String.valueOf(USER.get()));
          return task;
        });
    try {
      HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofDays(1), scheduler));
      mark.changes().subscribe();

      asWriter(() -> mark.store(1));

      assertThat(captured).containsExactly("null");
    } finally {
      Schedulers.resetOnScheduleHook("spy");
      scheduler.dispose();
    }
  }

  private static void asWriter(Runnable stores) {
    USER.set("writer");
    try {
      stores.run();
      assertThat(USER.get()).isEqualTo("writer");
    } finally {
      USER.remove();
    }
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
