package io.github.watermarks.kafka;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.store.StoreKeys;
import io.github.watermarks.kafka.internal.window.TaskWindows;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Housekeeping is bounded by entries, and still keeps up. */
class SweepTest {

  private static final WindowStatistic<String, Summary> LENGTHS =
      Watermarks.movingSummary(Window.count(100_000), String::length);
  private static final StateOptions IDLE = StateOptions.defaults().idle(ofSeconds(1));

  private final Disk disk = new Disk();

  @ParameterizedTest
  @CsvSource({"1, 120000", "200, 800"})
  void oneSweepWritesAboutTwentyThousandEntriesAtMost(int keys, int records) {
    TaskWindows<String, String, Summary> task = disk.start(LENGTHS, IDLE);
    IntStream.range(0, keys * records).forEach(i -> task.store("key" + i % keys, "", 0));
    int entries = disk.entries.size();
    assertThat(entries).isGreaterThan(25_000);

    for (int sweeps = 0; sweeps <= entries / 19_000; sweeps++) {
      int before = disk.changelog.size();
      task.sweep(5000);
      assertThat(disk.changelog.size() - before).isLessThanOrEqualTo(20_005);
    }

    assertThat(disk.entries).containsOnlyKeys(StoreKeys.of(StoreKeys.DESCRIPTION));
  }

  @Test
  void recordsAloneKeepUpWithKeysThatComeOnce() {
    TaskWindows<String, String, Summary> task = disk.start(LENGTHS, IDLE);

    IntStream.range(0, 30_000).forEach(i -> task.store("key" + i, "", i));

    // Two entries for each key of the last second, and of the time between two sweeps.
    assertThat(disk.entries).hasSizeLessThan(2 * 3100);
  }

  @Test
  void aTombstoneLeavesALargeKeyToTheSweepsAndItsSuccessorIsUnharmed() {
    TaskWindows<String, String, Summary> task = disk.start(LENGTHS, StateOptions.defaults());
    IntStream.range(0, 20_001).forEach(i -> task.store("a", "", 0));
    int before = disk.changelog.size();

    task.delete("a", 0);
    assertThat(disk.changelog.size() - before).isLessThan(1010);
    task.store("a", "x", 0);
    task.store("a", "x", 0);
    disk.wall.addAndGet(60_000);
    task.sweep(0);

    assertThat(disk.entries).hasSize(4);
    assertThat(disk.query(LENGTHS, "a").map(Summary::count)).contains(2L);
  }

  @Test
  void aKeyIsSweptAtTheVeryMillisecondThatItIsIdle() {
    TaskWindows<String, String, Summary> task = disk.start(LENGTHS, IDLE);
    task.store("a", "", 0);

    task.sweep(999);
    assertThat(disk.entries).hasSize(3);
    task.sweep(1000);

    assertThat(disk.entries).containsOnlyKeys(StoreKeys.of(StoreKeys.DESCRIPTION));
  }

  @Test
  void aLateRecordKeepsItsKeyAliveFromTheStreamTimeAtWhichItCame() {
    TaskWindows<String, String, Summary> task = disk.start(LENGTHS, IDLE);
    task.store("a", "", 0);
    task.store("other", "", 900);
    task.store("a", "", 1);
    assertThat(disk.start(LENGTHS, IDLE).store("a", "", 1899).map(Summary::count)).contains(3L);
  }

  @Test
  void aTombstoneLeavesNothingOfASmallKeyThoughItHasBeenWrittenAnewSince() {
    TaskWindows<String, String, Summary> task = disk.start(LENGTHS, StateOptions.defaults());
    IntStream.range(7, 300).forEach(time -> task.store("a", "", time));

    task.delete("a", 300);
    assertThat(disk.kinds())
        .as("the description, and a grave in the queue")
        .containsExactly(0, 4, 5);
    disk.wall.addAndGet(60_000);
    task.sweep(300);

    assertThat(disk.entries).containsOnlyKeys(StoreKeys.of(StoreKeys.DESCRIPTION));
  }

  @Test
  void aKeyOfVersionOneGoesWithoutALongerKeyThatLiesAmongItsEntries() {
    Bytes ofLonger = Bytes.wrap(new byte[] {1, 'a', 1, 0, 0, 0, 0, 0});
    disk.entries.put(ofLonger, new byte[16]);
    disk.entries.put(Bytes.wrap(new byte[] {1, 'a', 0, 0, 0, 0, 0}), new byte[16]);
    disk.entries.put(Bytes.wrap(new byte[] {1, 'a', 1, 0, 0, 0, 0}), new byte[16]);
    TaskWindows<String, String, Summary> task = disk.start(LENGTHS, IDLE);

    task.delete("a", 0);
    disk.wall.addAndGet(60_000);
    task.sweep(0);

    assertThat(disk.entries).containsOnlyKeys(StoreKeys.of(StoreKeys.DESCRIPTION), ofLonger);
  }

  @Test
  void aQueryThatTheStreamThreadOvertakesGivesNoOlderResult() {
    WindowStatistic<String, Summary> count = Watermarks.movingSummary(Window.all(), String::length);
    TaskWindows<String, String, Summary> task = disk.start(count, StateOptions.defaults());
    Random random = new Random(24);
    AtomicLong stored = new AtomicLong();
    Runnable write = () -> stored.set(task.store("a", "value", 0).orElseThrow().count());
    write.run();
    disk.onGet = () -> IntStream.range(0, random.nextInt(4)).forEach(i -> write.run());

    for (int round = 0; round < 200; round++) {
      long before = stored.get();
      long answer = disk.query(count, "a").orElseThrow().count();
      assertThat(answer).isBetween(before, stored.get());
    }
  }
}
