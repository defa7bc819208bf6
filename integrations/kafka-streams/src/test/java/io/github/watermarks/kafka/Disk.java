package io.github.watermarks.kafka;

import io.github.watermarks.WindowStatistic;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** A task's local store and its changelog, of which a crash can keep different amounts. */
final class Disk {

  final TreeMap<Bytes, byte[]> entries = new TreeMap<>();
  final List<KeyValue<Bytes, byte[]>> changelog = new ArrayList<>();

  /** Runs before each read. */
  Runnable onGet = () -> {};

  private TreeMap<Bytes, byte[]> atCheckpoint = new TreeMap<>();
  private int checkpoint;

  /** Kafka flushes the changelog before it commits. */
  private int flushed;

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
        format(statistic), new Output.Results<>(), options, store(), event -> {});
  }

  static <R> WindowFormat<String, String, R> format(WindowStatistic<String, R> statistic) {
    return new WindowFormat<>(statistic, Serdes.String(), Serdes.String(), List.of(), "changelog");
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
