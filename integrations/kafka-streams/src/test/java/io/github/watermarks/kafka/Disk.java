package io.github.watermarks.kafka;

import io.github.watermarks.Alarm;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.alarm.AlarmFormat;
import io.github.watermarks.kafka.internal.alarm.TaskAlarms;
import io.github.watermarks.kafka.internal.task.Serializers;
import io.github.watermarks.kafka.internal.window.Output;
import io.github.watermarks.kafka.internal.window.TaskWindows;
import io.github.watermarks.kafka.internal.window.WindowFormat;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** A task's local store and its changelog, of which a crash can keep different amounts. */
final class Disk {

  private static final Serializers<String, String> STRINGS =
      new Serializers<>(Serdes.String(), Serdes.String(), "changelog");

  final TreeMap<Bytes, byte[]> entries = new TreeMap<>();
  final List<KeyValue<Bytes, byte[]>> changelog;
  final AtomicLong wall;

  /** What the metric of firing keys was last set to. */
  long firing;

  /** Runs before each read. */
  Runnable onGet = () -> {};

  private TreeMap<Bytes, byte[]> atCheckpoint = new TreeMap<>();
  private int checkpoint;

  /** Kafka flushes the changelog before it commits. */
  private int flushed;

  Disk() {
    this(new ArrayList<>(), new AtomicLong(Instant.parse("2026-01-01T00:00:00Z").toEpochMilli()));
  }

  private Disk(List<KeyValue<Bytes, byte[]>> changelog, AtomicLong wall) {
    this.changelog = changelog;
    this.wall = wall;
  }

  void commit(boolean withCheckpoint) {
    flushed = changelog.size();
    if (withCheckpoint) {
      atCheckpoint = new TreeMap<>(entries);
      checkpoint = flushed;
    }
  }

  /**
   * The changelog loses any tail since the commit, and the disk another since the checkpoint. The
   * restart replays the changelog over the disk from the checkpoint on, as Kafka does.
   */
  void crash(Random random) {
    int written = changelog.size();
    int onDisk = random.nextBoolean() ? written : random.nextInt(checkpoint, written + 1);
    entries.clear();
    entries.putAll(atCheckpoint);
    changelog.subList(checkpoint, onDisk).forEach(this::apply);
    changelog.subList(random.nextInt(flushed, written + 1), written).clear();
    changelog.subList(checkpoint, changelog.size()).forEach(this::apply);
    commit(true);
  }

  void wipeAndRestore() {
    entries.clear();
    changelog.forEach(this::apply);
    commit(true);
  }

  /** Starts a run of a task on it. */
  <R> TaskWindows<String, String, R> start(
      WindowStatistic<String, R> statistic, StateOptions options) {
    return new TaskWindows<>(
        format(statistic, options), new Output.Results<>(), store(), wall::get, event -> {});
  }

  <R> TaskAlarms<String, String, R> start(
      WindowStatistic<String, R> statistic, Alarm<? super R> alarm, StateOptions options) {
    return new TaskAlarms<>(
        new AlarmFormat<>(statistic, alarm, STRINGS, options.settings),
        new TaskAlarms.Surroundings(
            store(), wall::get, false, event -> {}, count -> firing = count));
  }

  <R> Optional<R> query(WindowStatistic<String, R> statistic, String key) {
    return format(statistic, StateOptions.defaults()).query(store(), key);
  }

  /**
   * The disk of another instance, which has read all of the changelog so far and writes to the same
   * one.
   */
  Disk standby() {
    Disk other = new Disk(changelog, wall);
    other.wipeAndRestore();
    return other;
  }

  /** The first byte of each entry. */
  List<Integer> kinds() {
    return entries.keySet().stream().map(key -> (int) key.get()[0]).toList();
  }

  static <R> WindowFormat<String, String, R> format(
      WindowStatistic<String, R> statistic, StateOptions options) {
    return new WindowFormat<>(statistic, STRINGS, options.settings);
  }

  @SuppressWarnings("unchecked") // a proxy has only the raw interface
  KeyValueStore<Bytes, byte[]> store() {
    return (KeyValueStore<Bytes, byte[]>)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {KeyValueStore.class},
            (proxy, method, args) ->
                switch (method.getName()) {
                  case "name" -> "disk";
                  case "get" -> {
                    onGet.run();
                    yield entries.get((Bytes) args[0]);
                  }
                  case "range" ->
                      new Range(entries.subMap((Bytes) args[0], true, (Bytes) args[1], true));
                  case "put" -> {
                    changelog.add(KeyValue.pair((Bytes) args[0], (byte[]) args[1]));
                    apply(changelog.get(changelog.size() - 1));
                    yield null;
                  }
                  default -> throw new UnsupportedOperationException(method.getName());
                });
  }

  private void apply(KeyValue<Bytes, byte[]> write) {
    entries.compute(write.key, (key, old) -> write.value);
  }

  private static final class Range implements KeyValueIterator<Bytes, byte[]> {
    private NavigableMap<Bytes, byte[]> whole;
    private Map.Entry<Bytes, byte[]> next;

    Range(NavigableMap<Bytes, byte[]> whole) {
      this.whole = whole;
      this.next = whole.firstEntry();
    }

    @Override
    public boolean hasNext() {
      return next != null;
    }

    @Override
    public Bytes peekNextKey() {
      return next.getKey();
    }

    @Override
    public KeyValue<Bytes, byte[]> next() {
      KeyValue<Bytes, byte[]> entry = KeyValue.pair(next.getKey(), next.getValue());
      next = whole.higherEntry(entry.key);
      return entry;
    }

    @Override
    public void close() {
      whole = null;
    }
  }
}
