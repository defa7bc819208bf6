package io.github.watermarks.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.window.TaskWindows;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.Test;

/**
 * An instance that was paused goes on writing to the changelog, after another has taken its task.
 */
class FormerOwnerTest {

  private static final List<String> KEYS = List.of("a", "b", "c", "d");

  /** Each value is a number and a semicolon, so the result lists the records that it has. */
  private static final WindowStatistic<String, String> ALL =
      Watermarks.movingReduce(Window.all(), String::concat);

  /** A null value is a tombstone. */
  private record Input(String key, String value) {}

  @Test
  void itsLateWritesCostNoRecordWhereverTheyFall() {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      boolean withLarge = seed % 25 == 0;
      List<Input> inputs =
          IntStream.range(0, 240)
              .mapToObj(
                  i ->
                      new Input(
                          KEYS.get(random.nextInt(15) == 0 ? 3 : random.nextInt(3)),
                          random.nextInt(60) == 0
                              ? null
                              : i
                                  + ";"
                                  + " "
                                      .repeat(
                                          withLarge && i % 40 == 0 ? 300_000 : random.nextInt(80))))
              .toList();
      StateOptions options = StateOptions.defaults().cache(1 + random.nextInt(4), Long.MAX_VALUE);
      Disk former = new Disk();
      TaskWindows<String, String, String> paused = former.start(ALL, options);
      int committed = 0;
      for (int end = 60; end <= inputs.size(); end += 60) {
        int pausedAt = end - 59 + random.nextInt(30);
        process(paused, inputs, committed, pausedAt);

        // Some of what it has done is still in its producer, and it has more records in hand.
        List<KeyValue<Bytes, byte[]>> log = former.changelog;
        int redoneFrom = random.nextInt(committed, pausedAt + 1);
        int sent = log.size();
        process(paused, inputs, pausedAt, pausedAt + random.nextInt(end - pausedAt));
        Queue<KeyValue<Bytes, byte[]>> late = new ArrayDeque<>(log.subList(sent, log.size()));
        log.subList(sent, log.size()).clear();

        former.wall.addAndGet(17_000);
        Disk next = former.standby();
        TaskWindows<String, String, String> owner = next.start(ALL, options);
        int wakesAt = random.nextInt(redoneFrom, end + 1);
        for (int i = redoneFrom; i < end; i++) {
          process(owner, inputs, i, i + 1);
          while (i >= wakesAt && !late.isEmpty() && random.nextInt(4) > 0) {
            log.add(late.remove());
          }
        }
        log.addAll(late);
        committed = end;

        former = next.standby();
        for (String key : KEYS) {
          assertThat(expected(inputs.subList(0, end), key))
              .as("seed %d, key %s", seed, key)
              .isSubsetOf(former.query(ALL, key).orElse("").replace(" ", "").split(";"));
        }
        paused = former.start(ALL, options);
      }
    }
  }

  @Test
  void theNewOwnerWinsThoughItsClockIsBehind() {
    Disk former = new Disk();
    TaskWindows<String, String, String> paused = former.start(ALL, StateOptions.defaults());
    paused.store("a", "1;", 0);
    former.wall.addAndGet(-3_600_000);
    TaskWindows<String, String, String> owner =
        former.standby().start(ALL, StateOptions.defaults());
    Stream.of("2;", "3;").forEach(value -> owner.store("a", value, 0));

    paused.store("a", "2;" + " ".repeat(1000), 0);
    paused.store("a", "", 0);

    assertThat(former.standby().query(ALL, "a")).contains("1;2;3;");
  }

  @Test
  void whatItLeftGoesWithTheKeysNextRecordAfterARestore() {
    Disk former = new Disk();
    TaskWindows<String, String, String> paused = former.start(ALL, StateOptions.defaults());
    paused.store("a", "1;", 0);
    former.standby().start(ALL, StateOptions.defaults()).store("a", "2;", 0);
    IntStream.range(0, 100).forEach(i -> paused.store("a", "2;", 0));

    Disk third = former.standby();
    third.start(ALL, StateOptions.defaults()).store("a", "3;", 0);

    assertThat(third.standby().kinds())
        .as("the description, an index entry and a head")
        .containsExactly(0, 2, 5);
  }

  private static void process(
      TaskWindows<String, String, String> task, List<Input> inputs, int from, int to) {
    for (Input input : inputs.subList(from, to)) {
      if (input.value() == null) {
        task.delete(input.key(), 0);
      } else {
        task.store(input.key(), input.value(), 0);
      }
    }
  }

  private static List<String> expected(List<Input> inputs, String key) {
    List<String> records = new ArrayList<>();
    for (int i = inputs.size() - 1; i >= 0 && !inputs.get(i).equals(new Input(key, null)); i--) {
      if (inputs.get(i).key().equals(key)) {
        records.add("" + i);
      }
    }
    return records;
  }
}
