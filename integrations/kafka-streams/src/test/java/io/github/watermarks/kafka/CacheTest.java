package io.github.watermarks.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheTest {

  /** Each key holds one value of 10,000 bytes, in a snapshot and at times in its tail too. */
  @ParameterizedTest
  @CsvSource({"3, 1000000, 0", "2, 1000000, 27", "3, 100000, 0", "3, 25000, 27"})
  void threeKeysInTurnMissOnlyIfTheyPassALimit(int maxKeys, long maxBytes, int misses) {
    List<TaskMetrics.Event> events = new ArrayList<>();
    TaskWindows<String, String, String> task =
        new TaskWindows<>(
            Disk.format(Watermarks.<String>max(Window.count(1))),
            new Output.Results<>(),
            StateOptions.defaults().cache(maxKeys, maxBytes),
            new Disk().store(),
            events::add);

    for (int i = 0; i < 30; i++) {
      task.store("key" + i % 3, "x".repeat(10_000), 0, 0);
    }

    assertThat(events).isEqualTo(Collections.nCopies(misses, TaskMetrics.Event.CACHE_MISSES));
  }
}
