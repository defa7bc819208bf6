package io.github.watermarks.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.task.TaskMetrics;
import io.github.watermarks.kafka.internal.window.Output;
import io.github.watermarks.kafka.internal.window.TaskWindows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheTest {

  @Test
  void aMissReadsFarFewerEntriesThanItsTailHasRecords() {
    Disk disk = new Disk();
    WindowStatistic<String, Summary> lengths =
        Watermarks.movingSummary(Window.count(1000), String::length);
    TaskWindows<String, String, Summary> task = disk.start(lengths, Pipeline.FORGETFUL);
    AtomicInteger reads = new AtomicInteger();
    disk.onGet = reads::incrementAndGet;

    for (int i = 0; i < 4000; i++) {
      reads.set(0);
      assertThat(task.store("key" + i % 2, "x", i).map(Summary::count))
          .contains(Math.min(1000, i / 2 + 1L));
      assertThat(reads).hasValueLessThan(100);
    }
  }

  /** Each key holds one value of 10,000 bytes, in a snapshot and at times in its tail too. */
  @ParameterizedTest
  @CsvSource({"3, 1000000, 0", "2, 1000000, 27", "3, 100000, 0", "3, 25000, 27"})
  void threeKeysInTurnMissOnlyIfTheyPassALimit(int maxKeys, long maxBytes, int misses) {
    List<TaskMetrics.Event> events = new ArrayList<>();
    TaskWindows<String, String, String> task =
        new TaskWindows<>(
            Disk.format(
                Watermarks.<String>max(Window.count(1)),
                StateOptions.defaults().cache(maxKeys, maxBytes)),
            new Output.Results<>(),
            new Disk().store(),
            () -> 1,
            events::add);

    for (int i = 0; i < 30; i++) {
      task.store("key" + i % 3, "x".repeat(10_000), 0);
    }

    assertThat(events).isEqualTo(Collections.nCopies(misses, TaskMetrics.Event.CACHE_MISSES));
  }
}
