package io.github.watermarks.kafka;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.store.StoreKeys;
import io.github.watermarks.kafka.internal.window.TaskWindows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** At-least-once: a record may count twice, but none that was committed is lost. */
class CrashTest {

  private static final int IDLE = 25;

  /** Each value is a number and a semicolon, so the result lists the records that it has. */
  private static final WindowStatistic<String, String> ALL =
      Watermarks.movingReduce(Window.all(), String::concat);

  private record Input(String key, String value) {}

  @Test
  void noTailThatTheChangelogLosesCostsACommittedRecord() {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      List<Input> inputs = inputs(random, seed % 10 == 0);
      StateOptions options =
          StateOptions.defaults().idle(ofMillis(IDLE)).cache(1 + random.nextInt(3), Long.MAX_VALUE);
      Disk disk = new Disk();
      TaskWindows<String, String, String> task = disk.start(ALL, options);

      int committed = 0;
      for (int offset = 0; offset < inputs.size(); ) {
        process(task, inputs.get(offset), offset++);
        if (random.nextInt(8) == 0) {
          disk.commit(random.nextBoolean());
          committed = offset;
        } else if (random.nextInt(12) == 0) {
          disk.crash(random);
          if (random.nextInt(4) == 0) {
            disk.wipeAndRestore();
          }
          task = disk.start(ALL, options);
          task.sweep(committed);
          offset = committed;
        }
      }

      disk.wipeAndRestore();
      assertThat(disk.entries).containsKey(StoreKeys.of(StoreKeys.DESCRIPTION));
      for (String key : List.of("a", "b", "c")) {
        String held = disk.query(ALL, key).orElse("");
        assertThat(expected(inputs, key))
            .as("seed %d, key %s", seed, key)
            .isSubsetOf(held.replace(" ", "").split(";"));
      }
      disk.start(ALL, options).sweep(10_000);
      assertThat(Stream.of("a", "b", "c").map(key -> disk.query(ALL, key)))
          .as("seed %d: the index has each key, so that idle ones go", seed)
          .containsOnly(Optional.empty());
    }
  }

  @Test
  void aKeyThatATombstoneDeletedNeverComesBack() {
    for (int seed = 0; seed < 1000; seed++) {
      Random random = new Random(seed);
      Disk disk = new Disk();
      TaskWindows<String, String, String> task = disk.start(ALL, StateOptions.defaults());
      List<Input> inputs =
          Stream.of("1;", "2;", "3;", null).map(value -> new Input("a", value)).toList();
      for (int offset = 0, crashes = 0; offset < inputs.size(); ) {
        process(task, inputs.get(offset), offset);
        if (crashes < 2 && random.nextInt(3) == 0) {
          crashes++;
          disk.crash(random);
          task = disk.start(ALL, StateOptions.defaults());
        } else {
          disk.commit(random.nextBoolean());
          offset++;
        }
      }
      disk.wall.addAndGet(60_000);
      task.sweep(0);
      disk.wipeAndRestore();

      assertThat(disk.query(ALL, "a")).as("seed %d", seed).isEmpty();
    }
  }

  /** Large values make records take several slots, and snapshots several pieces. */
  private static List<Input> inputs(Random random, boolean withLarge) {
    return IntStream.range(0, 150)
        .mapToObj(
            i -> {
              String key = random.nextInt(12) == 0 ? "c" : random.nextBoolean() ? "a" : "b";
              int padding = withLarge && random.nextInt(25) == 0 ? 300_000 : random.nextInt(150);
              return new Input(key, random.nextInt(50) == 0 ? null : i + ";" + " ".repeat(padding));
            })
        .toList();
  }

  private static void process(TaskWindows<String, String, String> task, Input input, int time) {
    if (input.value() == null) {
      task.delete(input.key(), time);
    } else {
      task.store(input.key(), input.value(), time);
    }
    task.sweep(time);
  }

  /** The key's records since it was last deleted or idle. */
  private static List<String> expected(List<Input> inputs, String key) {
    List<String> records = new ArrayList<>();
    int later = inputs.size() - 1;
    for (int i = later; i >= 0 && later - i < IDLE; i--) {
      if (inputs.get(i).key().equals(key)) {
        if (inputs.get(i).value() == null) {
          break;
        }
        records.add("" + i);
        later = i;
      }
    }
    return records;
  }
}
