package io.github.watermarks.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class WarningTest {
  @Test
  void theFirstIsLoggedAtOnceAndTheOthersTogetherAfterThePause() {
    Queue<Runnable> timers = new ArrayDeque<>();
    List<String> lines = new ArrayList<>();
    Warning warning = new Warning("Ignored", timers::add, lines::add);

    List.of("late", "late", "ahead", "late").forEach(warning::count);
    assertThat(lines).containsExactly("Ignored: 1 late");
    timers.remove().run();
    timers.remove().run();
    assertThat(timers).isEmpty();
    warning.count("ahead");

    assertThat(lines)
        .containsExactly("Ignored: 1 late", "Ignored: 1 ahead, 2 late", "Ignored: 1 ahead");
  }
}
