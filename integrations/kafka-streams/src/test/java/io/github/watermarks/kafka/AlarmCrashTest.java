package io.github.watermarks.kafka;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.alarm.TaskAlarms;
import io.github.watermarks.kafka.internal.store.Budget;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** At-least-once: an event may repeat, and none is lost. */
class AlarmCrashTest {

  /** Each value is a reading. */
  private static final WindowStatistic<String, Double> LAST =
      Watermarks.movingSummary(Window.count(1), (String value) -> Double.parseDouble(value))
          .map(Summary::mean);

  private static final Alarm<Object> DEAD = Alarm.silentFor(ofMinutes(5));

  private final List<String> sent = new ArrayList<>();

  @Test
  void anEventThatACrashLostIsSentAgainThoughItsKeyWasWritten() {
    Disk disk = new Disk();
    disk.start(LAST, Alarm.above(80), StateOptions.defaults()).store("a", "90", 0);

    Disk next = disk.standby();
    TaskAlarms<String, String, Double> task =
        next.start(LAST, Alarm.above(80), StateOptions.defaults());
    task.store("a", "90", 0);
    send(task);
    assertThat(sent).containsExactly("a true Optional[90.0]");

    IntStream.range(0, 6).forEach(i -> tick(task, 1));
    tick(next.standby().start(LAST, Alarm.above(80), StateOptions.defaults()), 1);
    assertThat(sent).as("it has been delivered by then").hasSize(1);
  }

  @Test
  void whatAFormerOwnerLeftInTheOutboxIsNotTheLastWord() {
    Disk former = new Disk();
    TaskAlarms<String, String, Double> paused =
        former.start(LAST, Alarm.above(80), StateOptions.defaults());
    paused.store("a", "20", 0);
    TaskAlarms<String, String, Double> owner =
        former.standby().start(LAST, Alarm.above(80), StateOptions.defaults());
    owner.store("a", "90", 1);
    owner.store("a", "20", 2);
    IntStream.range(0, 6).forEach(i -> tick(owner, 1));
    paused.store("a", "90", 1);

    tick(former.standby().start(LAST, Alarm.above(80), StateOptions.defaults()), 1);

    assertThat(sent).containsExactly("a true Optional[90.0]", "a false Optional[20.0]");
  }

  @Test
  void everySilentKeyIsReportedWhateverTheCrashesLoseAndFormerOwnersWrite() {
    List<String> keys = List.of("a", "b", "c", "d", "e");
    for (int seed = 0; seed < 1500; seed++) {
      Random random = new Random(seed);
      StateOptions options = StateOptions.defaults().cache(1 + random.nextInt(6), Long.MAX_VALUE);
      Disk disk = new Disk();
      TaskAlarms<String, String, Double> task = disk.start(LAST, DEAD, options);
      Map<String, Boolean> delivered = new TreeMap<>();
      int committed = 0;
      boolean hasPauses = seed % 3 > 0;
      for (int step = 0; step < 130; ) {
        take(task, keys, step++);
        int fate = random.nextInt(20);
        if (fate < 3 || step == 130 || step - committed > 3) {
          task.send((key, event) -> delivered.put(key, event.firing()));
          disk.commit(random.nextBoolean());
          committed = step;
        } else if (fate < (hasPauses ? 5 : 4)) {
          TaskAlarms<String, String, Double> paused = task;
          if (fate == 3) {
            disk.crash(random);
          }
          disk = fate == 3 ? disk : disk.standby();
          task = disk.start(LAST, DEAD, options);
          take(task, keys, committed);
          if (fate == 4) {
            take(paused, keys, step);
            disk.wipeAndRestore();
            task = disk.start(LAST, DEAD, options);
          }
          step = committed;
        }
      }
      disk.wipeAndRestore();
      task = disk.start(LAST, DEAD, options);
      task.tick(ofHours(1), new Budget(1000));
      task.send((key, event) -> delivered.put(key, event.firing()));

      assertThat(delivered).as("seed %d", seed).containsOnlyKeys(keys).doesNotContainValue(false);
      if (!hasPauses) {
        assertThat(disk.firing).as("seed %d", seed).isEqualTo(keys.size());
      }
    }
  }

  @Test
  void manyKeysThatFallSilentAtOnceAreReportedInBoundedSteps() {
    Disk disk = new Disk();
    TaskAlarms<String, String, Double> task = disk.start(LAST, DEAD, StateOptions.defaults());
    IntStream.range(0, 30_000).forEach(i -> task.store("key" + i, "20", 0));
    AtomicInteger reads = new AtomicInteger();
    disk.onGet = reads::incrementAndGet;
    tick(task, 1);
    assertThat(reads).as("no key is read before it is due").hasValue(0);

    for (int ticks = 0; ticks < 40; ticks++) {
      int before = disk.changelog.size();
      tick(task, 600);
      assertThat(disk.changelog.size() - before).isLessThan(15_000);
    }

    assertThat(sent).hasSize(30_000).doesNotHaveDuplicates();
  }

  /** Each key has a pause of some minutes, and dies in the end. Every other step is a tick. */
  private static void take(TaskAlarms<String, String, Double> task, List<String> keys, int step) {
    if (step % 2 == 0) {
      task.store(keys.get((step / 2 % 2 + step / 30) % keys.size()), "20", 15_000L * step);
    } else {
      task.tick(ofSeconds(1), new Budget(1000));
    }
  }

  private void tick(TaskAlarms<String, String, Double> task, int seconds) {
    task.tick(ofSeconds(seconds), new Budget(10_000));
    send(task);
  }

  private void send(TaskAlarms<String, String, Double> task) {
    task.send((key, event) -> sent.add(key + " " + event.firing() + " " + event.value()));
  }
}
